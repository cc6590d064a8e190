// How to build and run it is in docs/building.md.
import { formState, readForm } from 'renderables/admin';
import { assertSameOrigin, FormError } from 'renderables/forms';
import { redirect, respond, serveAssets, text } from 'renderables/http';
import { createEngine } from 'renderables/runtime';
import { z } from 'zod';
import { options } from './options.js';
import { GuestList } from './pages.js';
import compiled from './views.js';

const engine = createEngine({ ...options, compiled });
const assets = serveAssets(engine);

const Guest = z.object({ name: z.string().max(80), seats: z.int().min(1).max(8) });

// They last only as long as this instance of the worker. A real one would keep them in a database.
const guests = [
  { name: 'Ann', seats: 2 },
  { name: 'Bo', seats: 1 },
];

async function handle(request) {
  const { pathname } = new URL(request.url);
  if (pathname.startsWith('/assets/')) return assets(request);
  if (pathname !== '/') return text('Not Found', { status: 404 });
  const page = (form, status) =>
    respond(engine, request, GuestList({ url: request.url, guests, form }), { status });
  if (request.method !== 'POST') return page(formState(), 200);

  assertSameOrigin(request);
  const sent = await readForm(request, Guest);
  if (!sent.ok) return page(sent.form, sent.status);
  guests.push(sent.value);
  return redirect(request, '/');
}

export default {
  fetch: (request) =>
    handle(request).catch((error) => {
      if (error instanceof FormError) return text(error.message, { status: error.status });
      throw error;
    }),
};
