import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import * as expressHandlebars from 'express-handlebars';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { createEngine } from 'renderables';
import * as forExpress from 'renderables/express';
import * as forFastify from 'renderables/fastify';
import * as forHono from 'renderables/hono';
import { binary, json, redirect, respond, serveAssets, toListener } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { folder, never } from '../support/index.js';
import { listen } from '../support/servers.js';

const logger = { error() {} };
const locals = { user: 'Ann' };
const headers = { Vary: 'Cookie' };

const frameworks = {
  'node:http': (engine, root, options) =>
    toListener(
      (request) =>
        request.url.includes('/assets/')
          ? serveAssets(engine)(request)
          : respond(engine, request, root, { locals, headers, ...options }),
      logger,
    ),

  'hono, without its adapter'(engine, root, options) {
    const app = new Hono()
      .get('/assets/*', (c) => serveAssets(engine)(c.req.raw))
      .get('/', (c) => respond(engine, c.req.raw, root, { locals, headers, ...options }))
      .onError((error, c) => c.text('', error.status ?? 500));
    return getRequestListener(app.fetch, { overrideGlobalObjects: false });
  },

  hono(engine, root, options) {
    const app = new Hono().use(forHono.pages(engine)).get('/', (c) => {
      c.set('user', locals.user);
      c.header('Vary', headers.Vary);
      return c.page(root, options);
    });
    return getRequestListener(app.fetch, { overrideGlobalObjects: false });
  },

  express: (engine, root, options) =>
    express()
      .set('env', 'test')
      .use(forExpress.pages(engine))
      .get('/', (_, response) => {
        Object.assign(response.locals, locals);
        response.set(headers).page(root, options);
      }),

  async fastify(engine, root, options) {
    const app = Fastify();
    await app.register(forFastify.pages(engine));
    app.get('/', async (_, reply) => {
      Object.assign(reply.locals, locals);
      return reply.headers(headers).page(root, options);
    });
    await app.ready();
    return app.routing;
  },
};

describe.each(Object.entries(frameworks))('%s', (_, create) => {
  async function serve(box, options) {
    const engine = createEngine({
      logger,
      layout: 'layout',
      assets: { dirs: folder({ 'a.js': 'let a' }) },
      templates: {
        layout: '{{@scripts}}{{@body}}',
        page: '<main>{{render Box}}</main>',
        box: 'é {{@locals.user}}',
        wait: 'wait',
      },
    });
    const root = {
      template: 'page',
      scripts: ['a.js'],
      children: [{ name: 'Box', id: 'box', template: 'box', ...box }],
    };
    return listen(await create(engine, root, options));
  }

  test('the page, its assets, a fragment, HEAD and 304', async () => {
    const url = await serve();
    const page = await fetch(url);
    const html = await page.text();
    expect(html).toContain('<main>é Ann</main>');
    expect(page.headers.get('vary')).toMatch(/^Cookie, HX-Request/);
    expect(await (await fetch(url + /src="(.*?)"/.exec(html)[1])).text()).toBe('let a');
    expect((await fetch(`${url}/assets/none.js`)).status).toBe(404);
    expect(await (await fetch(url, { headers: { 'X-Fragment': 'box' } })).text()).toBe('é Ann');
    expect((await fetch(url, { method: 'HEAD' })).headers.get('content-length')).toBe(
      String(Buffer.byteLength(html)),
    );
    expect(
      (await fetch(url, { headers: { 'If-None-Match': page.headers.get('etag') } })).status,
    ).toBe(304);
  });

  test.each([500, 403])('a failing loader gives %i', async (status) => {
    const url = await serve({
      data: () => Promise.reject(Object.assign(new Error('no'), status === 403 && { status })),
    });
    expect((await fetch(url)).status).toBe(status);
  });

  test('a stream arrives whole', async () => {
    const url = await serve(
      { data: () => sleep(10, {}), placeholder: { template: 'wait' } },
      { stream: true },
    );
    expect(await (await fetch(url)).text()).toMatch(/wait.*<template>é Ann<\/template>/s);
  });

  test.each([false, true])('loaders abort when the client leaves (stream: %s)', async (stream) => {
    let signal;
    const data = (context) => {
      signal = context.signal;
      return never();
    };
    const url = await serve({ data, placeholder: { template: 'wait' } }, { stream });
    const controller = new AbortController();
    const request = fetch(url, { signal: controller.signal }).catch(() => {});
    if (stream) expect((await request).status).toBe(200);
    await expect.poll(() => signal).toBeDefined();
    controller.abort();
    await expect.poll(() => signal.aborted).toBe(true);
  });
});

test('Fastify answers HEAD for a route that returns a Response', async () => {
  const app = Fastify().register(forFastify.pages(createEngine()));
  await app.get('/', async () => json([1], { status: 201 })).ready();
  const { status, headers } = await fetch(await listen(app.routing), { method: 'HEAD' });
  expect([status, headers.get('content-length')]).toEqual([201, '3']);
});

test.each(['GET', 'HEAD'])(
  "in Fastify, a redirect of a %s adds to the reply's Vary and cookies",
  async (method) => {
    const app = Fastify().register(forFastify.pages(createEngine()));
    app.get('/', async (request, reply) => {
      reply.headers({ vary: 'Origin', 'set-cookie': 'a=1' });
      return redirect(request, '/next', { headers: { 'set-cookie': 'b=2' } });
    });
    const { statusCode, headers } = await app.inject({ method, url: '/' });
    expect([statusCode, headers.location, headers['set-cookie']]).toEqual([
      303,
      '/next',
      ['a=1', 'b=2'],
    ]);
    expect(headers.vary).toMatch(/^Origin, HX-Request/);
  },
);

test('a stream that fails before its first byte is a 500', async () => {
  const url = await listen(
    toListener(() => binary(new ReadableStream({ pull: () => JSON.parse('{') })), logger),
  );
  expect((await fetch(url)).status).toBe(500);
});

describe('the Express view engine', () => {
  const views = {
    'secret.handlebars': 'secret',
    'views/layouts/main.handlebars': '\n<title>{{title}}</title>\n{{> nav/bar}}\n{{{body}}}\n',
    'views/layouts/bare.handlebars': '({{{body}}})',
    'views/partials/nav/bar.handlebars': '<nav>{{site}} {{user}}</nav>\n',
    'views/partials/home.handlebars': '  a partial of the same name\n',
    'views/home.handlebars': '<h1>{{shout title}}</h1>{{> home}}{{#each list}}{{this}}{{/each}}\n',
  };

  function serve({ engine }) {
    const app = express()
      .set('views', join(folder(views), 'views'))
      .set('view engine', 'handlebars');
    app.engine('handlebars', engine({ helpers: { shout: (text) => `${text}!` } }));
    app.locals.site = 'Site';
    app.get('/', (request, response) => {
      response.locals.user = 'Ann';
      response.render('home', { title: 'A & B', list: [1, 2], ...JSON.parse(request.query.data) });
    });
    return listen(app);
  }
  const get = async (url, data) =>
    (await fetch(`${url}/?data=${encodeURIComponent(JSON.stringify(data))}`)).text();

  test.each([{}, { layout: 'bare' }, { layout: false }, { cache: true }])(
    'it renders %j as express-handlebars does',
    async (data) => {
      const expected = await get(await serve(expressHandlebars), data);
      expect(expected).toContain('<h1>A &amp; B!</h1>');
      expect(await get(await serve(forExpress), data)).toBe(expected);
    },
  );

  test('data cannot point it at other files or replace its helpers', async () => {
    const url = await serve(forExpress);
    const hostile = {
      layout: '../../secret',
      settings: { views: '/' },
      helpers: { shout: 1 },
      partials: { home: 'x' },
    };
    expect(await get(url, hostile)).toBe(await get(url, {}));
  });
});
