import { Hono } from 'hono';
import { setCookie } from 'hono/cookie';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import { NONCE, secureHeaders } from 'hono/secure-headers';
import { createEngine } from 'renderables';
import { createFlash, parseForm } from 'renderables/forms';
import { pages } from 'renderables/hono';
import { file, json, redirect, respond } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';

const engine = createEngine({ templates: { page: '{{@nonce}}' } });
const root = { template: 'page' };
const app = (...before) => new Hono().use(...before, pages(engine));
const failing = (error) => ({ ...root, data: () => Promise.reject(error) });

describe.each([
  ['alone', []],
  ['behind middleware that reads c.res', [cors()]],
])('%s, cookies and headers set on c reach', (_, before) => {
  const headers = { 'set-cookie': 'own=2', 'cache-control': 'no-store', vary: 'Accept' };
  test.each([
    ['c.page', (c) => c.page(root, { headers })],
    ['respond', (c) => respond(engine, c.req.raw, root, { headers })],
    ['redirect', (c) => redirect(c.req, '/', { headers })],
    ['json', () => json(1, { headers })],
    ['file', (c) => file(import.meta.filename, { request: c.req, headers })],
  ])('%s', async (_, answer) => {
    const response = await app(...before)
      .get('/', (c) => {
        setCookie(c, 'session', '1');
        c.header('Vary', 'Cookie');
        c.header('X-Test', '1');
        c.header('Cache-Control', 'public');
        return answer(c);
      })
      .request('/');
    expect(response.headers.getSetCookie()).toEqual(['session=1; Path=/', 'own=2']);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'x-test': '1',
      'cache-control': 'no-store',
      vary: expect.stringMatching(/^Cookie, Accept/),
    });
  });

  test("Hono's own responses, once", async () => {
    const response = await app(...before)
      .get('/', (c) => {
        setCookie(c, 'session', '1');
        return c.text('a');
      })
      .request('/');
    expect([await response.text(), ...response.headers.getSetCookie()]).toEqual([
      'a',
      'session=1; Path=/',
    ]);
  });
});

test('a page has the nonce of secureHeaders, and the status set on c', async () => {
  const response = await app(secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } }))
    .get('/', (c) => {
      c.status(422);
      return c.page(root);
    })
    .request('/');
  const nonce = (await response.text()).replaceAll('&#x3D;', '=');
  expect(response.headers.get('content-security-policy')).toBe(`script-src 'nonce-${nonce}'`);
  expect(response.status).toBe(422);
});

test("a failure goes to onError, or gets its loader's HTTPException", async () => {
  const site = app().get('/', (c) => c.page(failing(new HTTPException(401, { message: 'Who?' }))));
  const response = await site.request('/');
  expect([response.status, await response.text()]).toEqual([401, 'Who?']);
  site.onError((error, c) => c.text(error.code, 500));
  expect(await (await site.request('/')).text()).toBe('LOADER_FAILED');
});

test('flash and redirect take c.req', async () => {
  const flash = createFlash({ secret: 'a secret that is long enough' });
  const site = app()
    .post('/', (c) => redirect(c.req, '/', { headers: flash.set('Saved.') }))
    .get('/', (c) => c.json(flash.take(c.req).messages));
  const { headers } = await site.request('/', {
    method: 'POST',
    headers: { 'hx-request': 'true' },
  });
  expect(headers.get('hx-redirect')).toBe('/');
  const next = await site.request('/', { headers: { cookie: headers.get('set-cookie') } });
  expect(await next.json()).toEqual([{ kind: 'success', text: 'Saved.' }]);
});

describe('parseForm after the body was read', () => {
  const bytesOf = async (upload) => [upload.name, ...new Uint8Array(await upload.arrayBuffer())];
  const schema = z.object({
    tags: z.array(z.string()),
    file: z.file().transform(bytesOf).optional(),
  });
  const send = (method, body, headers) =>
    app()
      .post('/', async (c) => {
        await c.req[method]();
        return c.json((await parseForm(c.req, schema)).value);
      })
      .request('/', { method: 'POST', body, headers });
  function upload() {
    const form = new FormData();
    form.append('tags', 'é');
    form.append('file', new File([Uint8Array.of(0xff, 0)], 'ü.bin'));
    return form;
  }

  test.each(['parseBody', 'formData', 'text', 'arrayBuffer', 'blob'])(
    'by %s: fields',
    async (method) => {
      const response = await send(method, new URLSearchParams('tags=é&tags=b'));
      expect(await response.json()).toEqual({ tags: ['é', 'b'] });
    },
  );

  test.each(['parseBody', 'formData', 'arrayBuffer', 'blob'])('by %s: a file', async (method) => {
    expect(await (await send(method, upload())).json()).toEqual({
      tags: ['é'],
      file: ['ü.bin', 0xff, 0],
    });
  });

  test.each(['parseBody', 'json', 'text'])('by %s: JSON', async (method) => {
    const response = await send(method, '{"tags":["é"]}', { 'content-type': 'application/json' });
    expect(await response.json()).toEqual({ tags: ['é'] });
  });

  test('bytes that Hono has lost are an error', async () => {
    const latin1 = { 'content-type': 'application/x-www-form-urlencoded; charset=iso-8859-1' };
    expect(await (await send('parseBody', 'tags=%E9', latin1)).json()).toEqual({ tags: ['é'] });
    for (const response of [
      await send('formData', 'tags=%E9', latin1),
      await send('text', upload()),
    ])
      expect([response.status, await response.text()]).toEqual([
        400,
        expect.stringContaining('has lost'),
      ]);
  });
});
