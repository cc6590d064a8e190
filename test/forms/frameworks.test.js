import formbody from '@fastify/formbody';
import fastifyMultipart from '@fastify/multipart';
import express from 'express';
import Fastify from 'fastify';
import multer from 'multer';
import { createEngine } from 'renderables';
import { pages } from 'renderables/fastify';
import { parseForm } from 'renderables/forms';
import { json, toListener } from 'renderables/http';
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

describe.each([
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
