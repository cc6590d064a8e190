import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { createEngine } from 'renderables';
import { Badge, DataTable, Field, Form, readForm, withAdmin } from 'renderables/admin';
import { MonitorLabelsView } from 'renderables/dashboard';
import * as forExpress from 'renderables/express';
import * as forFastify from 'renderables/fastify';
import { assertSameOrigin, createFlash, parseForm } from 'renderables/forms';
import * as forHono from 'renderables/hono';
import { json, redirect, respond, sendResponse } from 'renderables/http';
import { snapshot } from 'renderables/testing';
import { z } from 'zod';

const engine = createEngine(withAdmin());
const User = z.object({ age: z.number() });

const table = DataTable({
  id: 'users',
  label: 'Users',
  url: '/',
  rows: async () => [{ name: 'Ann' }],
  columns: [
    'name',
    { key: 'a', cell: (row) => Badge(row.name) },
    // @ts-expect-error a cell knows its row's type
    { key: 'b', cell: (row) => row.nmae },
  ],
});

express()
  .engine('hbs', forExpress.engine())
  .use(forExpress.pages(engine))
  .post('/', async (request, response) => {
    const form = await parseForm(request, User);
    if (form.ok) await sendResponse(response, json(form.value.age.toFixed()));
    else await response.page(table, { status: 422 });
  });

Fastify()
  .register(forFastify.pages(engine))
  .post('/', async (request, reply) =>
    (await parseForm(request, User)).ok ? redirect(request, '/') : reply.page(table),
  );

const app = express();
app.use(forExpress.pages(engine));
app.use('/below', express.Router().use(forExpress.pages(engine)));

Fastify().post('/', { config: { trustedOrigins: ['https://friend.example'] } }, () => '');

const flash = createFlash({ secret: 'a secret that is long enough' });
new Hono<{ Variables: { user: string } }>()
  .use(forHono.pages(engine))
  .get('/:id', (c) => c.page(table, { headers: flash.take(c.req).headers }))
  // @ts-expect-error `c.page` is typed
  .get('/', (c) => c.page(table, { status: '422' }))
  .post('/', async (c) => {
    assertSameOrigin(c.req);
    return (await readForm(c.req, User)).ok ? redirect(c.req, '/') : c.page(table);
  });

export async function save(request: Request): Promise<Response> {
  const sent = await readForm(request, User);
  if (sent.ok) return json(sent.value.age.toFixed());
  return respond(engine, request, Form(sent.form, { content: Field(sent.form, { name: 'age' }) }));
}

export const text: string = await snapshot(engine, MonitorLabelsView([]), { mask: /\d+/ });
