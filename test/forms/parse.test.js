import vine from '@vinejs/vine';
import fc from 'fast-check';
import { FormError, parseForm } from 'renderables/forms';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { fuzz } from '../support/index.js';
import { hostile } from '../support/values.js';

const URLENCODED = 'application/x-www-form-urlencoded';
const post = (body, type = typeof body === 'string' ? URLENCODED : undefined, headers = {}) =>
  new Request('http://localhost/', {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { ...(type && { 'content-type': type }), ...headers },
  });

function multipart(entries) {
  const form = new FormData();
  for (const entry of entries) form.append(...entry);
  return post(form);
}

const anything = z.looseObject({});
const isFree = async (name) => name !== 'taken';

const schemas = {
  zod: z.object({
    name: z.string().min(1).refine(isFree, 'Taken'),
    age: z.number().min(1).optional(),
    admin: z.boolean(),
    tags: z.array(z.string()),
    rows: z.array(z.object({ n: z.number() })),
    password: z.string().optional(),
  }),
  valibot: v.objectAsync({
    name: v.pipeAsync(v.string(), v.nonEmpty(), v.checkAsync(isFree, 'Taken')),
    age: v.optional(v.pipe(v.number(), v.minValue(1))),
    admin: v.boolean(),
    tags: v.array(v.string()),
    rows: v.array(v.object({ n: v.number() })),
    password: v.optional(v.string()),
  }),
  vine: vine.create({
    name: vine
      .string()
      .use(
        vine.createRule(
          async (name, _, field) => (await isFree(name)) || field.report('Taken', 'free', field),
        )(),
      ),
    age: vine.number().min(1).optional(),
    admin: vine.boolean(),
    tags: vine.array(vine.string()),
    rows: vine.array(vine.object({ n: vine.number() })),
    password: vine.string().optional(),
  }),
};

describe.each(Object.entries(schemas))('%s', (_, schema) => {
  const query = 'name=+Zo%C3%AB+&age=&tags=a&rows[7][n]=2&rows[3].n=1.5&password=+x+';
  const value = {
    name: 'Zoë',
    admin: false,
    tags: ['a'],
    rows: [{ n: 1.5 }, { n: 2 }],
    password: ' x ',
  };

  test.each([
    ['the query', () => new Request(`http://localhost/?${query}`)],
    ['urlencoded', () => post(query)],
    ['multipart', () => multipart(new URLSearchParams(query))],
    ['JSON', () => post(JSON.stringify(value), 'application/json')],
  ])('it reads %s', async (_, request) => {
    expect(await parseForm(request(), schema)).toEqual({ ok: true, value });
  });

  test('a checked box is true, and a list with nothing chosen is empty', async () => {
    expect((await parseForm(post('name=a&admin=0&admin=on'), schema)).value).toEqual({
      name: 'a',
      admin: true,
      tags: [],
      rows: [],
    });
  });

  test('errors are by path, and the values are as typed', async () => {
    const form = await parseForm(
      post('name=+taken&age=0&tags[]=a&rows[2][n]=1&rows[5][n]=1,234&rows[6][n]='),
      schema,
    );
    expect(form).toEqual({
      ok: false,
      errors: {
        name: ['Taken'],
        age: [expect.any(String)],
        'rows.1.n': [expect.stringContaining('1234.5')],
        'rows.2.n': [expect.any(String)],
      },
      values: {
        name: ' taken',
        age: '0',
        tags: ['a'],
        rows: [{ n: '1' }, { n: '1,234' }, { n: '' }],
      },
    });
  });

  test('messages and labels can be replaced, by field and by locale', async () => {
    const options = {
      labels: { 'rows.*.n': 'Amount' },
      messages: { '*': { required: '{label} is required.' }, age: ({ label }) => `${label}!` },
      locales: {
        de: { labels: { name: 'Vorname' }, messages: { '*': { required: '{label} fehlt.' } } },
      },
    };
    const errorsIn = async (language, more) =>
      (
        await parseForm(
          post('name=+&age=0&rows[0][n]=', URLENCODED, { 'accept-language': language }),
          schema,
          { ...options, ...more },
        )
      ).errors;
    expect(await errorsIn('en, de;q=0.5')).toEqual({
      name: ['Name is required.'],
      age: ['Age!'],
      'rows.0.n': ['Amount is required.'],
    });
    expect(await errorsIn('fr, de-AT;q=0.8')).toEqual({
      name: ['Vorname fehlt.'],
      age: ['Age!'],
      'rows.0.n': ['Amount fehlt.'],
    });
    expect((await errorsIn('en', { locale: 'de' })).name).toEqual(['Vorname fehlt.']);
  });
});

test.each([
  ['a=1&a=2&b[]=1&c.d[e]=1', anything, { a: ['1', '2'], b: ['1'], c: { d: { e: '1' } } }],
  ['q[]=&q[]=2', z.object({ q: z.array(z.number().nullable()) }), { q: [null, 2] }],
  [
    'newPass=+a+&secretary=+b+&passwordDays=3+',
    z.object({ newPass: z.string(), secretary: z.string(), passwordDays: z.number() }),
    { newPass: ' a ', secretary: 'b', passwordDays: 3 },
  ],
  [
    'a=$12&b=x',
    z.object({
      a: z.preprocess((text) => Number(text.slice(1)), z.number()),
      b: z.number().catch(1),
    }),
    { a: 12, b: 1 },
  ],
  ['b=x', v.object({ b: v.fallback(v.number(), 1) }), { b: 1 }],
  [
    'a=&b.c=',
    z.object({ a: z.enum(['', 'x']), b: z.object({ c: z.string() }).nullable() }),
    { a: '', b: null },
  ],
  [
    'a.n=1',
    z.object({ a: z.object({ n: z.number() }).meta({ id: 'shop/Address' }) }),
    { a: { n: 1 } },
  ],
  ['r[4294967294]=b&r[10]=a', anything, { r: ['a', 'b'] }],
  ['a[b=1&[c]=2&=3&d..e=100%', anything, { 'a[b': '1', '[c]': '2', 'd..e': '100%' }],
  ['n[17]=2', z.object({ n: z.record(z.string(), z.number()) }), { n: { 17: 2 } }],
  ['ids=&ids=4', z.object({ ids: z.array(z.number()) }), { ids: [4] }],
  [
    'a=&b=&c.d=',
    z.object({
      a: z.string().nullable(),
      b: z.number().default(3),
      c: z.object({ d: z.string() }).optional(),
    }),
    { a: null, b: 3 },
  ],
  ['x=1', z.object({ on: z.boolean().default(true) }), { on: false }],
  ['on=false', z.object({ on: z.coerce.boolean() }), { on: false }],
  [
    'zip=01234&t=a%0D%0Ab',
    z.object({ zip: z.string(), t: z.string().max(3) }),
    { zip: '01234', t: 'a\nb' },
  ],
  [
    'd=2026-03-31T08:00&n=9007199254740993',
    z.object({ d: z.date(), n: z.bigint() }),
    { d: new Date('2026-03-31T08:00Z'), n: 9007199254740993n },
  ],
  ['d=2026-03-31', v.object({ d: v.date() }), { d: new Date('2026-03-31') }],
  [
    'k=b&v=1',
    z.discriminatedUnion('k', [
      z.object({ k: z.literal('a'), v: z.string(), on: z.boolean() }),
      z.object({ k: z.literal('b'), v: z.number() }),
    ]),
    { k: 'b', v: 1 },
  ],
  ['n=2', z.object({ n: z.string().transform(Number) }), { n: 2 }],
])('%s', async (body, schema, value) => {
  expect(await parseForm(post(body), schema)).toEqual({ ok: true, value });
});

test.each([
  ...['1,234', '1 234', '0x10', '1.2.3', '9007199254740993', 'Infinity'].map((text) => [
    text,
    z.coerce.number(),
  ]),
  ...['01/02/2026', '2026-02-30'].map((text) => [text, z.coerce.date()]),
])('%s gets a message and no guess', async (text, field) => {
  expect((await parseForm(multipart([['a', text]]), z.object({ a: field }))).errors).toEqual({
    a: [expect.stringMatching(/^Enter a/)],
  });
});

test("a rule of the whole form is under '', and an empty field keeps the schema's message", async () => {
  expect(
    (
      await parseForm(
        post('a=1'),
        anything.refine(() => false, 'No'),
      )
    ).errors,
  ).toEqual({ '': ['No'] });
  expect(
    (await parseForm(post('a='), z.object({ a: z.string().min(1, 'Say something') }))).errors,
  ).toEqual({ a: ['Say something'] });
});

test('keepSpaces spares a field, and a message can use the details of its issue', async () => {
  const options = { keepSpaces: ['code'], messages: { code: { too_small: 'At least {minimum}' } } };
  const schema = z.object({ code: z.string().min(3) });
  expect((await parseForm(post('code=+a+'), schema, options)).value).toEqual({ code: ' a ' });
  expect((await parseForm(post('code=a'), schema, options)).errors).toEqual({
    code: ['At least 3'],
  });
});

const part = (headers, content) =>
  `--b\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${content}\r\n`;
const raw = (...parts) =>
  post(Buffer.from(`${parts.join('')}--b--\r\n`, 'latin1'), 'multipart/form-data; boundary=b');

test('files arrive whole, without their folders; an empty file input is absent', async () => {
  const schema = z.object({ photos: z.array(z.file()), cv: z.file().optional(), blank: z.file() });
  const { value } = await parseForm(
    raw(
      part(
        'name="photos"; filename="C:\\x/../\xc3\xa9 %22.png"\r\nContent-Type: image/png',
        '\x00\xff\r\n',
      ),
      part('name="cv"; filename=""\r\nContent-Type: application/octet-stream', ''),
      part('name="blank"; filename="empty.txt"', ''),
    ),
    schema,
  );
  expect(value).toEqual({ photos: [expect.any(File)], blank: expect.any(File) });
  expect([value.photos[0].name, value.photos[0].type]).toEqual(['é ".png', 'image/png']);
  expect([...new Uint8Array(await value.photos[0].arrayBuffer())]).toEqual([0, 255, 13, 10]);
});

test.each([
  ['a BOM', () => post('\ufeffa=%C3%A9%E2%82%AC')],
  ['JSON with a BOM', () => post('\ufeff{"a":"é€"}', 'application/json')],
  ['JSON in UTF-16', () => post(Buffer.from('\ufeff{"a":"é€"}', 'utf16le'), 'application/json')],
  ['a declared charset', () => post('a=%E9%80', `${URLENCODED}; charset="Windows-1252"`)],
  ['_charset_', () => post('a=%E9%80&_charset_=windows-1252')],
  [
    '_charset_ in multipart',
    () => raw(part('name="a"', '\xe9\x80'), part('name="_charset_"', 'iso-8859-1')),
  ],
  [
    "a part's charset",
    () => raw(part('name=a\r\nContent-Type: text/plain; charset=iso-8859-15', '\xe9\xa4')),
  ],
])('%s gives the same text', async (_, request) => {
  expect((await parseForm(request(), anything)).value).toEqual({ a: 'é€' });
});

test('any text comes back as it was typed', () =>
  fc.assert(
    fc.asyncProperty(hostile, async (typed) => {
      for (const request of [
        post(`${new URLSearchParams({ a: typed })}`),
        multipart([['a', typed]]),
      ]) {
        expect((await parseForm(request, z.never())).values.a.replaceAll('\r\n', '\n')).toBe(typed);
      }
    }),
    fuzz(100),
  ));

const endless = () =>
  new ReadableStream({ pull: (controller) => controller.enqueue(Buffer.alloc(65_536, 'a')) });
const silent = () => new ReadableStream({});
const file = (size) => ['f', new File([Buffer.alloc(size)], 'f')];

test.each([
  [413, 'limits.bytes', () => post(endless(), URLENCODED)],
  [413, 'limits.bytes', () => post(silent(), URLENCODED, { 'content-length': '2000000' })],
  [413, 'limits.bytes', () => multipart([['a', 'x'.repeat(20)]]), { bytes: 10 }],
  [413, 'limits.fields', () => post('a=1&'.repeat(1001))],
  [
    413,
    'limits.fields',
    () => post(JSON.stringify({ a: Array(1001).fill([]) }), 'application/json'),
  ],
  [413, 'limits.fields', () => raw(part('name="a"', '').repeat(50_000))],
  [413, 'limits.depth', () => post(`a${'[b]'.repeat(8)}=1`)],
  [413, 'limits.depth', () => post('['.repeat(100_000) + ']'.repeat(100_000), 'application/json')],
  [413, 'limits.files', () => multipart([file(1), file(1)]), { files: 1 }],
  [413, 'limits.fileBytes', () => multipart([file(6), file(6)]), { fileBytes: 10 }],
  [400, 'not valid JSON', () => post('{', 'application/json')],
  [400, 'not valid utf-8', () => post('a=%E9')],
  [400, 'both as a value and as a group', () => post('a=1&a[b]=2')],
  [400, 'Number the rows', () => post('rows[][n]=1')],
  [400, 'no boundary', () => post('x', 'multipart/form-data')],
  [400, 'ends early', () => post(part('name="a"', 'x'), 'multipart/form-data; boundary=b')],
  [400, 'ends early', () => post('junk', 'multipart/form-data; boundary=b')],
  [400, 'no name', () => raw(part('x=1', 'x'))],
  [415, 'text/plain', () => post('a=1', 'text/plain')],
  [415, 'not ""', () => post(Buffer.from('a=1'))],
  [415, 'klingon', () => post('a=1', `${URLENCODED}; charset=klingon`)],
  [415, 'gzip', () => post('a=1', URLENCODED, { 'content-encoding': 'gzip' })],
  [403, 'cross-site', () => post('a=1', URLENCODED, { 'sec-fetch-site': 'cross-site' })],
])('%i: %s', async (status, words, request, limits) => {
  const error = await parseForm(request(), anything, { limits }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FormError);
  expect(error).toMatchObject({ status, message: expect.stringContaining(words) });
});

test('no name reaches a prototype', async () => {
  const form = await parseForm(
    post('__proto__[x]=1&a.__proto__.x=1&constructor[prototype][x]=1&b[length]=999999999'),
    anything,
  );
  const json = await parseForm(post('{"__proto__":{"x":1},"a":1}', 'application/json'), anything);
  expect([{}.x, form.value.x, json.value.x]).toEqual([undefined, undefined, undefined]);
  expect(form.value.b).toEqual({ length: '999999999' });
});

test('a form with no fields is read', async () => {
  for (const request of [post(''), raw()])
    expect((await parseForm(request, z.object({ on: z.boolean() }))).value).toEqual({ on: false });
});

test('a blank row keeps its position, and JSON keeps an empty string', async () => {
  const form = await parseForm(post('n[0]=1&n[1]=&n[2]=3'), z.object({ n: z.array(z.number()) }));
  expect(form).toEqual({
    ok: false,
    errors: { 'n.1': ['This field is required.'] },
    values: { n: ['1', '', '3'] },
  });
  expect(
    (
      await parseForm(
        post('{"a":""}', 'application/json'),
        z.object({ a: z.string().default('x') }),
      )
    ).value,
  ).toEqual({ a: '' });
});

test("an empty field has plain words, or Valibot's own", async () => {
  const { errors } = await parseForm(
    post('a=&b='),
    v.object({ a: v.string('Name, please'), b: v.string() }),
    { labels: { b: 'Town' } },
  );
  expect(errors).toEqual({ a: ['Name, please'], b: ['Town is required.'] });
});
