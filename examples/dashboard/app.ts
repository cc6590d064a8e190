import { randomUUID } from 'node:crypto';
import { type Context, Hono } from 'hono';
import { createEngine, type Renderable } from 'renderables';
import { Button, Page } from 'renderables/admin';
import { withDashboard } from 'renderables/dashboard';
import { assertSameOrigin, createFlash, FormError } from 'renderables/forms';
import { redirect, respond, serveAssets } from 'renderables/http';
import { resourceRoutes, settingRoutes } from './routes/configuration.js';
import { notFound, type Site } from './routes/context.js';
import { labelRoutes } from './routes/labels.js';
import { monitorRoutes } from './routes/monitors.js';
import { silenceRoutes } from './routes/silences.js';
import { subprobeRoutes } from './routes/subprobes.js';
import { createSchemas } from './rules/schemas.js';
import type { Database } from './store/database.js';

const HEADERS = {
  // Bootstrap's stylesheet holds its icons as data: images.
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-cache',
};

function ErrorPage(status: number, error: Error): Renderable {
  const [title, subtitle] =
    error instanceof FormError
      ? ['This request was refused', error.message]
      : status === 404
        ? ['Page not found', 'There is nothing at this address. It may have been deleted.']
        : ['Something went wrong', "The server's log has the details."];
  return Page({
    title,
    subtitle,
    actions: Button({ text: 'Go to active issues', href: '/', tone: 'primary' }),
    content: [],
  });
}

export function createApp(db: Database): Hono {
  const app = new Hono({ strict: false });
  const engine = createEngine(withDashboard());
  const assets = serveAssets(engine);
  // A message lives for one redirect, so its key need not outlive the process.
  const flash = createFlash({ secret: randomUUID() });

  function show(c: Context, root: Renderable, status = 200): Promise<Response> {
    const isPage = c.req.method === 'GET' && !c.req.header('x-fragment') && status === 200;
    const { messages, headers } = isPage ? flash.take(c.req.raw) : { messages: [], headers: {} };
    return respond(engine, c.req.raw, root, {
      status,
      headers: { ...HEADERS, ...headers },
      locals: { path: c.req.path, flash: messages },
      // Without scripts, a placeholder links to the same page with this parameter.
      stream: isPage && c.req.query('stream') !== 'off',
    });
  }

  function showError(error: Error, c: Context): Promise<Response> {
    const status = Number(Object(error).status) || 500;
    if (status >= 500 && !c.req.raw.signal.aborted) console.error(error);
    return show(c, ErrorPage(status, error), status);
  }

  const site: Site = {
    app,
    db,
    schemas: createSchemas(db),
    show,
    confirm: (c, to, message) => redirect(c.req.raw, to, { headers: flash.set(message) }),
  };

  app.get('/assets/*', (c) => assets(c.req.raw));
  app.use((c, next) => {
    assertSameOrigin(c.req.raw);
    return next();
  });
  for (const add of [
    subprobeRoutes,
    monitorRoutes,
    labelRoutes,
    silenceRoutes,
    resourceRoutes,
    settingRoutes,
  ])
    add(site);
  return app.notFound((c) => showError(notFound(), c)).onError(showError);
}
