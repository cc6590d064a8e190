import { Field, formState } from 'renderables/admin';
import { parseForm } from 'renderables/forms';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';

const URLENCODED = 'application/x-www-form-urlencoded';
const post = (body, type, headers) =>
  new Request('http://localhost/', {
    method: 'POST',
    body,
    headers: { 'content-type': type, ...headers },
  });
const part = (headers, content) =>
  `--b\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${content}\r\n`;
const multipart = (parts, { before = '', after = '' } = {}) =>
  post(
    Buffer.from(`${before}${parts.join('')}--b--${after}`, 'latin1'),
    'multipart/form-data; boundary=b',
  );

const anything = z.looseObject({});
test('trimming leaves a U+FEFF at the start of a text', async () => {
  const body = new URLSearchParams({ a: ' \ufeffx ', b: ' y\ufeffz ' });
  const { value } = await parseForm(
    new Request('http://localhost/', { method: 'POST', body }),
    anything,
  );
  expect(value).toEqual({ a: '\ufeffx', b: 'y\ufeffz' });
});

const read = async (request) => (await parseForm(request, anything, { keepSpaces: ['*'] })).value;

describe('bytes at the start of a value are no byte-order mark', () => {
  const latin = part('name="_charset_"', 'windows-1252');
  test.each([
    ['a query', () => new Request('http://localhost/?a=%EF%BB%BFx'), '\ufeffx'],
    ['a form', () => post('a=%EF%BB%BFx', URLENCODED), '\ufeffx'],
    ['a part', () => multipart([part('name="a"', '\xef\xbb\xbfx')]), '\ufeffx'],
    ['ÿþ in a form', () => post('a=%FF%FEab&_charset_=windows-1252', URLENCODED), 'ÿþab'],
    ['þÿ in a part', () => multipart([latin, part('name="a"', '\xfe\xffab')]), 'þÿab'],
    ['ï»¿ in a part', () => multipart([latin, part('name="a"', '\xef\xbb\xbf\xe9')]), 'ï»¿é'],
  ])('%s', async (_, request, a) => {
    expect(await read(request())).toEqual({ a });
  });

  test('nor are those of a name', async () => {
    expect(await read(post('a=1&%EF%BB%BFa=2', URLENCODED))).toEqual({ a: '1', '\ufeffa': '2' });
  });

  test('so UTF-16 must be declared, and then its mark says the order', async () => {
    await expect(read(post('a=%FF%FEx%00', URLENCODED))).rejects.toMatchObject({ status: 400 });
    const declared = part('name="a"\r\nContent-Type: text/plain; charset=utf-16', '\xfe\xff\0x');
    expect(await read(multipart([declared]))).toEqual({ a: 'x' });
  });

  test("a kit's field that nobody touched gives them back", async () => {
    const { text, note } = Field(formState({ values: { a: '\ufeffx' } }), { name: 'a' }).data;
    const request = post(`${new URLSearchParams({ a: text, [note.name]: note.text })}`, URLENCODED);
    const { value } = await parseForm(request, z.object({ a: z.string() }));
    expect(value).toEqual({ a: '\ufeffx' });
  });
});

const long = 'x'.repeat(5000);

test.each([
  ['a header', () => multipart([part(`name="a"\r\nX-More: ${long}`, '')])],
  ["a file's name", () => multipart([part(`name="a"; filename="${long}"`, 'x')])],
  [
    "a file's type",
    () => multipart([part(`name="a"; filename="f"\r\nContent-Type: ${long}`, 'x')]),
  ],
  ['a preamble', () => multipart([part('name="a"', '')], { before: `${long}\r\n` })],
  ['an epilogue', () => multipart([part('name="a"', '')], { after: long })],
  ['_charset_', () => multipart([part('name="_charset_"', long)])],
])('%s counts towards `limits.bytes`', async (_, request) => {
  await expect(parseForm(request(), anything, { limits: { bytes: 1000 } })).rejects.toMatchObject({
    status: 413,
    message: expect.stringContaining('limits.bytes'),
  });
});

test("a file's contents do not", async () => {
  const request = multipart([part('name="a"; filename="f"', long)]);
  expect((await parseForm(request, anything, { limits: { bytes: 100 } })).value.a.size).toBe(5000);
});

test.each([
  ['_charset_', () => post(`a=1&_charset_=${long}`, URLENCODED)],
  ['_charset_ in a part', () => multipart([part('name="_charset_"', long)])],
  ['a declared charset', () => post('{}', `application/json; charset=${long}`)],
  ["a name's charset", () => multipart([part(`name*=${long}''a`, '')])],
  ['a padded charset', () => post('a=%FF', `${URLENCODED}; charset="utf-8${' '.repeat(5000)}"`)],
  ['an encoding', () => post('a=1', URLENCODED, { 'content-encoding': long })],
])('an error does not repeat all of %s', async (_, request) => {
  const error = await parseForm(request(), anything).catch((thrown) => thrown);
  expect(error.name).toBe('FormError');
  expect(`${error.message}${error.cause?.message}`.length).toBeLessThan(300);
});
