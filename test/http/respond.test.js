import { join } from 'node:path';
import { createEngine } from 'renderables';
import { redirect, respond, serveAssets } from 'renderables/http';
import { describe, expect, test } from 'vitest';
import { failure, folder, writeFiles } from '../support/index.js';

const engine = createEngine({
  layout: 'layout',
  templates: {
    layout: '<html>{{@body}}</html>',
    page: '<main>{{render Box}}</main>',
    box: '<p id="{{@id}}">box</p>',
  },
});
const root = { template: 'page', children: [{ name: 'Box', template: 'box', id: 'böx' }] };
const BOX = '<p id="böx">box</p>';
const ROOT = `<main>${BOX}</main>`;
const PAGE = `<html>${ROOT}</html>`;
const request = (headers, init) => new Request('http://localhost/', { headers, ...init });
const HX = { 'HX-Request': 'true' };

test.each([
  [{}, PAGE],
  [{ 'X-Fragment': 'b%C3%B6x' }, BOX],
  [{ 'X-Fragment': 'other' }, ROOT],
  [{ ...HX, 'HX-Target': 'böx' }, BOX],
  [{ ...HX, 'HX-Target': 'b%C3%B6x', 'HX-Target-URI-AutoEncoded': 'true' }, BOX],
  [{ ...HX, 'HX-Target': 'other' }, ROOT],
  [HX, ROOT],
  [{ ...HX, 'HX-Target': 'p#b%C3%B6x', 'HX-Request-Type': 'partial' }, BOX],
  [{ ...HX, 'HX-Target': 'böx', 'HX-Request-Type': 'partial' }, ROOT],
  [{ ...HX, 'HX-Target': 'p#b%C3%B6x', 'HX-Request-Type': 'full' }, PAGE],
  [{ ...HX, 'HX-Boosted': 'true' }, PAGE],
  [{ ...HX, 'HX-History-Restore-Request': 'true' }, PAGE],
  [{ 'HX-History-Restore-Request': 'true' }, PAGE],
  [{ 'Turbo-Frame': 'böx' }, `<turbo-frame id="böx">${BOX}</turbo-frame>`],
  [{ 'Turbo-Frame': '"><b>' }, PAGE],
  [
    { 'Turbo-Frame': 'böx', 'HX-Request-Type': 'full' },
    `${PAGE}<turbo-frame id="böx">${BOX}</turbo-frame>`,
  ],
  [{ ...HX, 'HX-Boosted': 'true', 'HX-Target': 'böx' }, BOX],
  [{ ...HX, 'HX-Boosted': 'true', 'HX-Target': 'other' }, ROOT],
])('%j', async (headers, body) => {
  const response = await respond(engine, request(headers), root, {
    headers: { Vary: 'Cookie, hx-request' },
  });
  expect(await response.text()).toBe(body);
  expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
  const vary = response.headers.get('vary').toLowerCase().split(', ');
  expect(vary).toEqual([...new Set(vary)]);
  expect(vary).toEqual(
    expect.arrayContaining(['cookie', 'hx-request', 'hx-target', 'turbo-frame', 'x-fragment']),
  );
});

test("a frame in the root's own template needs no layout", async () => {
  const frame = '<turbo-frame id="f">text</turbo-frame>';
  const own = createEngine({
    layout: 'layout',
    templates: { layout: '<html>{{@body}}</html>', frame },
  });
  const response = await respond(own, request({ 'Turbo-Frame': 'f' }), { template: 'frame' });
  expect(await response.text()).toBe(frame);
});

test('status, cookies and events', async () => {
  const headers = [
    ['Set-Cookie', 'a=1'],
    ['Set-Cookie', 'b=2'],
  ];
  const response = await respond(engine, request(HX), root, {
    status: 422,
    headers,
    events: { saved: 'é😀\n' },
  });
  expect(response.status).toBe(422);
  expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  expect(JSON.parse(response.headers.get('hx-trigger'))).toEqual({ saved: 'é😀\n' });
  expect(response.headers.has('etag')).toBe(false);
});

test('ETag, 304 and HEAD', async () => {
  const etag = (await respond(engine, request(), root)).headers.get('etag');
  const again = (headers, init, options) =>
    respond(engine, request({ 'If-None-Match': `"x", ${etag}`, ...headers }, init), root, options);
  const unchanged = await again();
  expect([unchanged.status, unchanged.body, unchanged.headers.has('vary')]).toEqual([
    304,
    null,
    true,
  ]);
  for (const changed of [again(HX), again({}, { method: 'POST' }), again({}, {}, { etag: false })])
    expect((await changed).status).toBe(200);
  const head = await respond(engine, request({}, { method: 'HEAD' }), root);
  expect([head.body, head.headers.get('content-length')]).toEqual([
    null,
    String(Buffer.byteLength(PAGE)),
  ]);
});

test.each([{ events: { saved: 1 } }, { headers: { 'HX-Trigger-After-Swap': 'saved' } }])(
  'an answer with events is neither kept nor a 304: %j',
  async (options) => {
    const { status, headers } = await respond(
      engine,
      request({ ...HX, 'If-None-Match': '*' }),
      root,
      options,
    );
    expect([status, headers.get('etag'), headers.get('cache-control')]).toEqual([
      200,
      null,
      'no-store',
    ]);
  },
);

test.each([
  { 'Turbo-Frame': 'böx', 'HX-Request-Type': 'full' },
  { 'Turbo-Frame': 'other' },
  { ...HX, 'HX-Boosted': 'true', 'HX-Target': 'other' },
  { ...HX, 'HX-Target': 'p#other', 'HX-Request-Type': 'full' },
])('a loader runs once, though both page and fragment are rendered: %j', async (headers) => {
  let loads = 0;
  const dynamic = { ...root, data: async () => ({ n: ++loads }), children: () => root.children };
  const response = await respond(engine, request(headers), dynamic, { also: ['böx'] });
  expect(await response.text()).toContain(ROOT);
  expect(loads).toBe(1);
});

test('a loader runs once, though the tree is searched and several fragments are sent', async () => {
  let loads = 0;
  const dynamic = { ...root, data: async () => ({ n: ++loads }), children: () => root.children };
  await respond(engine, request({ 'X-Fragment': 'other' }), dynamic, { also: ['böx'] });
  expect(loads).toBe(1);
});

test('a branch that fails and may hold the target fails the request, unless the target may be a plain element', async () => {
  const own = createEngine({ templates: { t: 'text' }, logger: { error() {} } });
  const tree = (status) => ({
    template: 't',
    fallback: { template: 't' },
    children: () => Promise.reject(Object.assign(new Error('no'), { status })),
  });
  const htmx = () => request({ ...HX, 'HX-Target': 'x' });
  await failure(respond(own, request({ 'X-Fragment': 'x' }), tree()));
  expect((await failure(respond(own, htmx(), tree(403)))).status).toBe(403);
  expect(await (await respond(own, htmx(), tree())).text()).toBe('text');
});

test.each([false, true])(
  'a failing page is a rejection, never half a page (stream: %s)',
  async (stream) => {
    const broken = { ...root, data: () => Promise.reject(new Error('down')) };
    expect((await failure(respond(engine, request(), broken, { stream }))).code).toBe(
      'LOADER_FAILED',
    );
  },
);

describe('redirect', () => {
  test('a browser gets a 303, and a script is told to navigate', () => {
    const plain = redirect(request(), '/café?a=%20\r\nx: 1');
    expect([plain.status, plain.headers.get('location')]).toEqual([
      303,
      '/caf%C3%A9?a=%20%0D%0Ax:%201',
    ]);
    const { status, headers } = redirect(request(HX), '/login', { status: 302 });
    expect([status, headers.get('hx-redirect'), headers.get('location')]).toEqual([
      204,
      '/login',
      null,
    ]);
  });

  test.each([
    ['#new', 'http://localhost/a?b', 'true'],
    ['/a?b#', 'http://localhost/a?b#old', 'true'],
    ['/é#new', 'http://localhost/%C3%A9', 'true'],
    ['/a?b', 'http://localhost/a?b#old', null],
    ['/a#new', 'http://localhost/a?b', null],
    ['#new', 'not a URL', null],
  ])('to %s from %s, HX-Refresh is %s', (to, current, refresh) => {
    const { headers } = redirect(request({ ...HX, 'HX-Current-URL': current }), to);
    expect(headers.get('hx-refresh')).toBe(refresh);
  });

  test('a javascript: URL is refused', () => {
    expect(() => redirect(request(HX), ' JavaScript:x()')).toThrow('relative, http or https');
  });
});

describe('serveAssets', () => {
  async function setUp() {
    const dir = folder({
      'secret.txt': 'secret',
      'public/é x.js': 'let a',
      'public/.env': 'secret',
    });
    const own = createEngine({ assets: { dirs: join(dir, 'public'), url: '/static' } });
    const [{ src }] = (await own.compose({ scripts: ['é x.js'] })).scripts;
    return {
      dir,
      src,
      get: (path, init) => serveAssets(own)(new Request(`http://localhost${path}`, init)),
    };
  }

  test('only the current hash is immutable', async () => {
    const { dir, src, get } = await setUp();
    const response = await get(src);
    expect(await response.text()).toBe('let a');
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/javascript; charset=utf-8',
      'cache-control': expect.stringContaining('immutable'),
    });
    expect(
      (await get(src, { headers: { 'If-None-Match': response.headers.get('etag') } })).status,
    ).toBe(304);
    writeFiles(dir, { 'public/é x.js': 'let b' });
    for (const path of [src, '/static/é x.js', '/static/é x.0123456789.js']) {
      expect((await get(path)).headers.get('cache-control')).toBe('no-cache');
    }
  });

  test.each([
    '../secret.txt',
    '..%2Fsecret.txt',
    '%2e%2e%5Csecret.txt',
    '.env',
    '%00',
    '%E0',
    '',
    'renderables/..%2F..%2Fpackage.json',
  ])('%j is not found', async (name) => {
    expect((await (await setUp()).get(`/static/${name}`)).status).toBe(404);
  });
});
