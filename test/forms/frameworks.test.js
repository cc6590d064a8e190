import formbody from '@fastify/formbody';
import fastifyMultipart from '@fastify/multipart';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { validator } from 'hono/validator';
import multer from 'multer';
import { createEngine } from 'renderables';
import { pages } from 'renderables/fastify';
import { parseForm } from 'renderables/forms';
import { json, toListener, toRequest } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { listen } from '../support/servers.js';

const schema = z.object({
  tags: z.array(z.string()),
  rows: z.array(z.object({ n: z.number(), on: z.boolean() })),
  file: z
    .file()
    .transform(async (file) => `${file.name}:${await file.text()}`)
    .optional(),
});
const read = (request) => parseForm(request, schema, { limits: { bytes: 2000 } });

const viaExpress = (...parsers) =>
  express()
    .set('env', 'test')
    .post('/', parsers, async (request, response) => response.json(await read(request)));

async function viaFastify(...plugins) {
  const app = Fastify();
  await app.register(pages(createEngine()));
  for (const plugin of plugins) await app.register(...plugin);
  await app.post('/', read).ready();
  return app.routing;
}

function viaHono(before) {
  const app = new Hono().post('/', async (c) => {
    await before?.(c);
    return c.json(await read(c.req));
  });
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

describe.each([
  ['Hono, unparsed', viaHono],
  ['Hono, parsed', () => viaHono((c) => c.req.parseBody())],
  ['Hono, validated', () => viaHono((c) => validator('form', (value) => value)(c, () => {}))],
  [
    'toRequest, after Express has parsed',
    () =>
      express()
        .use(express.urlencoded(), express.json(), multer().any())
        .use(toListener(async (request) => json(await read(request)))),
  ],
  [
    'toRequest, after Fastify has parsed',
    async () => {
      const app = Fastify().register(pages(createEngine())).register(formbody);
      await app.post('/', (request, reply) => read(toRequest(request.raw, reply.raw))).ready();
      return app.routing;
    },
  ],
  ['node:http', () => toListener(async (request) => json(await read(request)))],
  ['Express, unparsed', viaExpress],
  ['Express, parsed flat', () => viaExpress(express.urlencoded(), express.json(), multer().any())],
  [
    'Express, parsed nested',
    () => viaExpress(express.urlencoded({ extended: true }), multer().single('file')),
  ],
  ['Express, raw', () => viaExpress(express.raw({ type: '*/*' }))],
  ['Fastify, unparsed', viaFastify],
  [
    'Fastify, parsed',
    () => viaFastify([formbody], [fastifyMultipart, { attachFieldsToBody: true }]),
  ],
])('%s', (_, create) => {
  const fields = 'tags[]=é&rows[1][n]=1&rows[1][on]=on&rows[30][n]=2';
  const value = {
    tags: ['é'],
    rows: [
      { n: 1, on: true },
      { n: 2, on: false },
    ],
  };
  const send = async (body, headers) =>
    fetch(await listen(await create()), { method: 'POST', body, headers });

  test('urlencoded, JSON and multipart give the same value', async () => {
    const form = new FormData();
    for (const entry of new URLSearchParams(fields)) form.append(...entry);
    form.append('file', new File(['text'], 'ü.txt'));
    expect(await (await send(new URLSearchParams(fields))).json()).toEqual({ ok: true, value });
    expect(
      await (await send(JSON.stringify(value), { 'content-type': 'application/json' })).json(),
    ).toEqual({ ok: true, value });
    expect(await (await send(form)).json()).toEqual({
      ok: true,
      value: { ...value, file: 'ü.txt:text' },
    });
  });

  test('a refusal becomes the status', async () => {
    const chunked = new Blob([`a=${'x'.repeat(50_000)}`]).stream();
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect(
      (
        await fetch(await listen(await create()), {
          method: 'POST',
          body: chunked,
          duplex: 'half',
          headers,
        })
      ).status,
    ).toBe(413);
    expect(
      (await send(new URLSearchParams(fields), { origin: 'https://other.example' })).status,
    ).toBe(403);
  });
});

const post = (headers) => ({ method: 'POST', body: new URLSearchParams('a=1'), headers });

test('a body that a parser took, and that cannot be found, is an error', async () => {
  const failure = (reading) => reading.then(() => 'read', String);
  const bare = Fastify().register(formbody);
  await bare.post('/', ({ raw }) => failure(read(toRequest(raw)))).ready();
  const direct = express()
    .use(express.urlencoded())
    .use(async (request, response) => response.send(await failure(toRequest(request).text())));
  for (const app of [bare.routing, direct])
    expect(await (await fetch(await listen(app), post())).text()).toContain('already been read');
});

describe.each([
  ['Express', (trust) => viaExpress().set('trust proxy', trust)],
  [
    'Express, through toRequest',
    (trust) =>
      express()
        .set('trust proxy', trust)
        .use(toListener(async (request) => json(await read(request)))),
  ],
  [
    'Fastify',
    async (trustProxy) => {
      const app = Fastify({ trustProxy }).register(pages(createEngine()));
      await app.post('/', read).ready();
      return app.routing;
    },
  ],
])('plain http behind a proxy, in %s', (_, create) => {
  test.each([
    ['loopback', 'shop.example:8080', 'http://shop.example:8080', 200],
    ['loopback', 'Shop.example:80', 'http://shop.example', 200],
    ['loopback', 'shop.example:8080', 'http://shop.example', 403],
    ['loopback', 'shop.example', 'http://other.example', 403],
    ['192.0.2.1', 'shop.example', 'http://shop.example', 403],
    [false, 'shop.example', 'http://shop.example', 403],
  ])('trusting %s, a post to %s from %s is a %i', async (trust, host, origin, status) => {
    const url = await listen(await create(trust));
    expect((await fetch(url, post({ 'x-forwarded-host': host, origin }))).status).toBe(status);
  });
});

test("Fastify's pages lets another site's form reach only routes that expect one", async () => {
  const trustedOrigins = ['https://friend.example'];
  const ran = [];
  const run = ({ url }) => String(ran.push(url));
  const app = Fastify();
  await app.register(pages(createEngine()));
  app.post('/unrelated', run);
  app.post('/listed', { config: { trustedOrigins } }, run);
  app.post('/form', (request) => parseForm(request, schema, { trustedOrigins }));
  await app.ready();
  const url = await listen(app.routing);
  const statuses = (origin) =>
    Promise.all(
      ['/unrelated', '/listed', '/form', '/none'].map(
        async (path) => (await fetch(url + path, post({ origin }))).status,
      ),
    );
  expect(await statuses('https://other.example')).toEqual([403, 403, 403, 404]);
  expect(await statuses('https://friend.example')).toEqual([403, 200, 200, 404]);
  expect(ran).toEqual(['/listed']);
  expect(await statuses(url)).toEqual([200, 200, 200, 404]);
});
