import fastifyCompress from '@fastify/compress';
import { getRequestListener } from '@hono/node-server';
import compression from 'compression';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { createEngine } from 'renderables';
import { pages as expressPages } from 'renderables/express';
import { pages as fastifyPages } from 'renderables/fastify';
import { pages as honoPages } from 'renderables/hono';
import { respond, sendResponse, toRequest } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { listen } from '../support/servers.js';

const engine = createEngine({
  templates: { page: `<main>${'shell '.repeat(400)}{{render _Array}}</main>`, text: '{{text}}' },
});
const PRIVATE = 'private, max-age=5';

const withExpress = (send) => (root, options) =>
  express()
    .use(compression(), expressPages(engine))
    .get('/', (req, res) => send(req, res.set('Cache-Control', PRIVATE), root, options));

const withFastify = (send) => async (root, options) => {
  const app = fastify();
  await app.register(fastifyCompress);
  await app.register(fastifyPages(engine));
  app.get('/', (req, reply) => send(req, reply.header('Cache-Control', PRIVATE), root, options));
  await app.ready();
  return app.routing;
};

const withHono = (send) => (root, options) => {
  const app = new Hono().use(compress(), honoPages(engine)).get('/', (c) => {
    c.header('Cache-Control', PRIVATE);
    return send(c, root, options);
  });
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
};

const apps = {
  'res.page': withExpress((_, res, ...page) => res.page(...page)),
  'respond in Express': withExpress((req, res, ...page) =>
    sendResponse(res, respond(engine, toRequest(req, res), ...page)),
  ),
  'reply.page': withFastify((_, reply, ...page) => reply.page(...page)),
  'respond in Fastify': withFastify((req, _, ...page) =>
    respond(engine, toRequest(req.raw), ...page),
  ),
  'c.page': withHono((c, ...page) => c.page(...page)),
  'respond in Hono': withHono((c, ...page) => respond(engine, c.req.raw, ...page)),
};

function heldPart() {
  const part = { template: 'text', placeholder: { template: 'text', data: { text: 'waiting' } } };
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  return [{ ...part, data: () => held }, (text) => release({ text })];
}

describe.each(Object.entries(apps))('%s behind a compressor', (_, makeApp) => {
  test.each(['gzip', 'br'])(
    'each part of a stream arrives before the next exists (%s)',
    async (coding) => {
      const [[first, releaseFirst], [second, releaseSecond]] = [heldPart(), heldPart()];
      const root = { template: 'page', aggregate: 'array', children: [first, second] };
      const url = await listen(await makeApp(root, { stream: true }));
      const response = await fetch(url, { headers: { 'Accept-Encoding': coding } });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let html = '';
      async function readUntil(text) {
        while (!html.includes(text)) {
          const { done, value } = await reader.read();
          expect(done).toBe(false);
          html += value;
        }
      }
      await readUntil('</main>');
      releaseFirst('part one');
      await readUntil('part one');
      releaseSecond('part two');
      await readUntil('part two');
      expect(response.headers.get('cache-control')).toBe(PRIVATE);
    },
  );

  test('a buffered page is compressed', async () => {
    const url = await listen(await makeApp({ template: 'page' }, {}));
    const response = await fetch(url, { headers: { 'Accept-Encoding': 'gzip' } });
    expect(response.headers.get('content-encoding')).toBe('gzip');
    expect(await response.text()).toContain('</main>');
  });
});
