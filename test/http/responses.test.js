import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { parse as parseCsv } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import fs from 'fs-extra';
import { binary, csv, file, html, json, jsonp, noContent, text, xml, yaml } from 'renderables/http';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { folder, fuzz, projectDir } from '../support/index.js';
import { hostile } from '../support/values.js';

const bytesOf = async (response) => [...new Uint8Array(await (await response).arrayBuffer())];
const textOf = async (response) => (await response).text();

test.each([
  [(o) => json({ a: new Set([1n]) }, o), 'application/json; charset=utf-8', '{"a":["1"]}'],
  [
    (o) => json([1], { indent: 1, prefix: ")]}',\n", ...o }),
    'application/json; charset=utf-8',
    ")]}',\n[\n 1\n]",
  ],
  [(o) => jsonp('a.b', 1, o), 'text/javascript; charset=utf-8', '/**/a.b(1);'],
  [(o) => text('é', o), 'text/plain; charset=utf-8', 'é'],
  [(o) => html('<b>', o), 'text/html; charset=utf-8', '<b>'],
  [(o) => yaml({ a: ['no'] }, o), 'application/yaml; charset=utf-8', 'a:\n  - "no"\n'],
  [(o) => csv([{ a: 1 }, { b: 'x' }], o), 'text/csv; charset=utf-8', 'a,b\r\n1,\r\n,x\r\n'],
  [
    (o) => xml({ a: { '@id': 1, b: [1, null] } }, o),
    'application/xml; charset=utf-8',
    '<?xml version="1.0" encoding="UTF-8"?>\n<a id="1"><b>1</b><b/></a>',
  ],
  [
    (o) => xml([[1]], o),
    'application/xml; charset=utf-8',
    '<?xml version="1.0" encoding="UTF-8"?>\n<response><item><item>1</item></item></response>',
  ],
  [(o) => binary(Buffer.from('abc').subarray(1), o), 'application/octet-stream', 'bc'],
  [(o) => binary(Readable.from(['a', Buffer.from('b')]), o), 'application/octet-stream', 'ab'],
  [(o) => binary(new Blob(['a']).stream(), o), 'application/octet-stream', 'a'],
])('each takes a status, headers and another type (%#)', async (make, type, body) => {
  const response = await make({ status: 201, headers: { 'X-Test': '1' } });
  expect([
    response.status,
    response.headers.get('x-test'),
    response.headers.get('content-type'),
  ]).toEqual([201, '1', type]);
  expect(await response.text()).toBe(body);
  expect((await make({ type: 'a/b' })).headers.get('content-type')).toMatch(/^a\/b/);
});

test('noContent', () => {
  const response = noContent({ headers: { 'X-Test': '1' } });
  expect([response.status, response.body, response.headers.get('x-test')]).toEqual([
    204,
    null,
    '1',
  ]);
});

test('a charset changes the bytes, and one that cannot hold the text is an error', async () => {
  expect(await bytesOf(text('é€', { charset: 'windows-1252' }))).toEqual([0xe9, 0x80]);
  expect(
    await bytesOf(text('é', { headers: { 'Content-Type': 'text/plain; charset=iso-8859-1' } })),
  ).toEqual([0xe9]);
  expect(await bytesOf(text('é', { charset: 'utf-16' }))).toEqual([0xff, 0xfe, 0xe9, 0]);
  expect(() => text('€', { charset: 'iso-8859-1' })).toThrow('"€" cannot be written as iso-8859-1');
});

test.each(['', 'a()', 'a;b', 'a[0]', 'a.', '1a', '<b>', 'a\n', ['a']])(
  'jsonp refuses the callback %j',
  (callback) => {
    expect(() => jsonp(callback, 1)).toThrow(expect.objectContaining({ status: 400 }));
  },
);

test('any text stays text in JSONP, YAML, XML and CSV', () =>
  fc.assert(
    fc.asyncProperty(hostile, async (given) => {
      expect(runInNewContext(await textOf(jsonp('f', given)), { f: (value) => value })).toBe(given);
      expect(parseYaml(await textOf(yaml({ given })))).toEqual({ given });

      const value = given.replaceAll('\f', '\r');
      const seen = { text: '' };
      const parser = new SaxesParser();
      parser.on('text', (part) => (seen.text += part));
      parser.on('attribute', (attribute) => (seen.attribute = attribute.value));
      parser.write(await textOf(xml({ a: { '@b': value, '#text': value } }))).close();
      expect(seen).toEqual({ text: `\n${value}`, attribute: value });

      const [[cell]] = parseCsv(await textOf(csv([[given, 1]])));
      expect([given, `'${given}`]).toContain(cell);
      if (Number.isNaN(Number(cell))) expect(cell).not.toMatch(/^\s*[=+@-]/);
    }),
    fuzz(200),
  ));

test('in CSV, formulas stay text, also in headings, and numbers stay numbers', async () => {
  const rows = [{ '=a': '=1+1', n: -5, d: new Date(0), semi: 'a;=1', on: false, list: [1] }];
  expect(await textOf(csv(rows))).toBe(
    `'=a,n,d,semi,on,list\r\n'=1+1,-5,1970-01-01T00:00:00.000Z,"a;=1",false,[1]\r\n`,
  );
  expect(await bytesOf(csv([], { columns: { n: 'N' }, bom: true }))).toEqual([
    0xef, 0xbb, 0xbf, 78, 13, 10,
  ]);
});

test('CSV reads Maps and records with toJSON', async () => {
  expect(
    await textOf(csv([new Map([['a', 1]]), { toJSON: () => ({ a: { toJSON: () => [2] } }) }])),
  ).toBe('a\r\n1\r\n[2]\r\n');
});

test('a bare status and a forgotten await are errors', () => {
  expect(() => json(1, 404)).toThrow('{ status: 404 }');
  expect(() => html(Promise.resolve(''))).toThrow('Await it');
});

test('what XML cannot hold is an error that says where', async () => {
  await expect(xml({ a: { 'b c': 1 } })).rejects.toThrow('"b c" (at /a)');
  await expect(xml({ a: { b: '\0' } })).rejects.toThrow('/a/b');
});

test('a serialiser loads only when it is used', () => {
  const script = `import { createRequire } from 'node:module'; import { yaml } from 'renderables/http';
    const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => /node_modules.yaml/.test(file));
    const before = isLoaded(); await yaml(1); console.log(before, isLoaded());`;
  const options = { cwd: projectDir, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } };
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], options).stdout).toBe(
    'false true\n',
  );
});

describe('file', () => {
  function setUp() {
    const dir = folder({
      'secret.txt': 'secret',
      'public/a.txt': '0123456789',
      'public/.env': 'secret',
      'public/b/c.xlsx': '',
      'public-2/x.txt': 'secret',
    });
    fs.symlinkSync(join(dir, 'secret.txt'), join(dir, 'public/link.txt'));
    return { dir, root: join(dir, 'public') };
  }
  const request = (headers, method) => new Request('http://localhost/', { headers, method });

  test('it has the right type and length, and any name', async () => {
    const { root } = setUp();
    const response = await file(join(root, 'a.txt'), {
      download: true,
      name: 'Bericht "für" 日本\r\n.txt',
    });
    expect(await response.text()).toBe('0123456789');
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/plain; charset=utf-8',
      'content-length': '10',
      'content-disposition': `attachment; filename="Bericht \\"fur\\" ____.txt"; filename*=UTF-8''Bericht%20%22f%C3%BCr%22%20%E6%97%A5%E6%9C%AC__.txt`,
    });
    const empty = await file('/b/c.xlsx', { root });
    expect([empty.headers.get('content-type'), await empty.text()]).toEqual([
      expect.stringContaining('spreadsheetml'),
      '',
    ]);
  });

  test('nothing missing, hidden or outside root is sent', async () => {
    const { dir, root } = setUp();
    for (const path of [
      'none',
      'b',
      '',
      'a.txt/x',
      '../secret.txt',
      '../public-2/x.txt',
      join(dir, 'secret.txt'),
      'link.txt',
      '.env',
      'a.txt\0',
    ]) {
      expect((await file(path, { root })).status, path).toBe(404);
    }
  });

  test.each([
    [{ range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
    [{ range: 'bytes=-3' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=-30' }, 206, '0123456789', 'bytes 0-9/10'],
    [{ range: 'bytes=8-99' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=10-' }, 416, '', 'bytes */10'],
    [{ range: 'bytes=0-1,5-6' }, 200, '0123456789', null],
    [{ range: 'bytes=x' }, 200, '0123456789', null],
    [{ range: 'bytes=2-4', 'if-range': '"old"' }, 200, '0123456789', null],
  ])('%j', async (headers, ...expected) => {
    const response = await file('a.txt', { root: setUp().root, request: request(headers) });
    expect([response.status, await response.text(), response.headers.get('content-range')]).toEqual(
      expected,
    );
  });

  const [before, modified, after] = [1, 2, 3].map((day) =>
    new Date(Date.UTC(2020, 0, day)).toUTCString(),
  );
  const range = 'bytes=2-4';
  test.each([
    ['GET', { range, 'if-match': '"old"' }, 412],
    ['GET', { range, 'if-match': '"old", "a,b"' }, 206],
    ['GET', { 'if-match': 'W/"a,b"' }, 412],
    ['GET', { 'if-match': '*', 'if-unmodified-since': before }, 200],
    ['GET', { 'if-match': '"old"', 'if-none-match': '"a,b"' }, 412],
    ['GET', { range, 'if-unmodified-since': before }, 412],
    ['GET', { 'if-unmodified-since': 'Wednesday, 01-Jan-20 00:00:00 GMT' }, 412],
    ['GET', { 'if-unmodified-since': 'Wed Jan  1 23:59:59 2020' }, 412],
    ['GET', { 'if-unmodified-since': modified }, 200],
    ['GET', { 'if-unmodified-since': '1' }, 200],
    ['GET', { range, 'if-none-match': 'W/"a,b"' }, 304],
    ['GET', { 'if-none-match': '"old"', 'if-modified-since': after }, 200],
    ['GET', { 'if-modified-since': '2999' }, 200],
    ['GET', { range, 'if-range': modified }, 206],
    ['GET', { range, 'if-range': after }, 200],
    ['GET', { range, 'if-range': 'W/"a,b"' }, 200],
    ['GET', { range: 'Bytes=2-4' }, 206],
    ['HEAD', { range }, 200],
    ['HEAD', { range: 'bytes=99-' }, 200],
    ['HEAD', { 'if-match': '"old"' }, 412],
    ['POST', { 'if-none-match': '*' }, 412],
    ['POST', { range, 'if-modified-since': after }, 200],
  ])('%s with %j is a %i', async (method, headers, status) => {
    const response = await file('a.txt', {
      root: setUp().root,
      request: request(headers, method),
      headers: { etag: '"a,b"', 'last-modified': modified },
    });
    expect([response.status, response.headers.get('content-length')]).toEqual([
      status,
      { 200: '10', 206: '3' }[status] ?? null,
    ]);
  });

  test('HEAD and 304', async () => {
    const { root } = setUp();
    const { body, headers } = await file('a.txt', { root, request: request({}, 'HEAD') });
    expect(body).toBe(null);
    for (const condition of [
      { 'if-none-match': headers.get('etag') },
      { 'if-modified-since': headers.get('last-modified') },
    ]) {
      expect((await file('a.txt', { root, request: request(condition) })).status).toBe(304);
    }
  });
});

test('csv quotes a cell just where csv-stringify does', async () => {
  const unit = fc.constantFrom('a', 'é', ' ', '"', ',', ';', '|', ':', '\t', '\r', '\n');
  const cell = fc.string({ unit, maxLength: 4 }).map((it) => it.replace(/^[\t\r\n]/, 'a'));
  const rows = fc.array(fc.array(cell, { maxLength: 3 }), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom(',', '|', '\t', '::', '|:'),
      async (given, delimiter) => {
        const options = { delimiter, record_delimiter: '\r\n', quoted_match: /[,;\t\r\n]/ };
        expect(await textOf(csv(given, { delimiter }))).toBe(stringify(given, options));
      },
    ),
    fuzz(1000),
  );
});
