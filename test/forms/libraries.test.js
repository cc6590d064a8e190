import { type } from 'arktype';
import { parseForm } from 'renderables/forms';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod3';

const post = (query, headers) =>
  new Request('http://localhost/', { method: 'POST', body: new URLSearchParams(query), headers });

async function read(schema, query, options) {
  const form = await parseForm(post(query), schema, options);
  return form.ok ? form.value : { errors: form.errors };
}

const REQUIRED = { errors: { a: ['This field is required.'] } };
const upper = (text) => text.toUpperCase();

const classic = (z) => ({
  form: (a) => z.object({ a }),
  text: z.string(),
  number: z.number(),
  optional: z.number().optional(),
  nullable: z.number().nullable(),
  bigint: z.bigint(),
  date: z.date(),
  box: z.boolean(),
  choice: z.enum(['s', 'm']),
  checkedBox: z.boolean().default(true),
  list: z.array(z.string()),
  defaultList: z.array(z.string().transform(upper)).default(['a']),
  record: z.record(z.string(), z.number()),
  rows: z.array(z.object({ n: z.number() })),
  pair: z.tuple([z.number(), z.string()]),
  variant: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('count'), is: z.number() }),
    z.object({ kind: z.literal('word'), is: z.string() }),
  ]),
});

const libraries = {
  'Zod 4': classic(z),
  'Zod 3': classic(z3),
  'zod/mini': {
    form: (a) => mini.object({ a }),
    text: mini.string(),
    number: mini.number(),
    optional: mini.optional(mini.number()),
    nullable: mini.nullable(mini.number()),
    bigint: mini.bigint(),
    date: mini.date(),
    box: mini.boolean(),
    choice: mini.enum(['s', 'm']),
    checkedBox: mini._default(mini.boolean(), true),
    list: mini.array(mini.string()),
    defaultList: mini._default(mini.array(mini.pipe(mini.string(), mini.transform(upper))), ['a']),
    record: mini.record(mini.string(), mini.number()),
    rows: mini.array(mini.object({ n: mini.number() })),
    pair: mini.tuple([mini.number(), mini.string()]),
    variant: mini.discriminatedUnion('kind', [
      mini.object({ kind: mini.literal('count'), is: mini.number() }),
      mini.object({ kind: mini.literal('word'), is: mini.string() }),
    ]),
  },
  Valibot: {
    form: (a) => v.object({ a }),
    text: v.string(),
    number: v.number(),
    optional: v.optional(v.number()),
    nullable: v.nullable(v.number()),
    bigint: v.bigint(),
    date: v.date(),
    box: v.boolean(),
    choice: v.picklist(['s', 'm']),
    checkedBox: v.optional(v.boolean(), true),
    list: v.array(v.string()),
    defaultList: v.optional(v.array(v.pipe(v.string(), v.transform(upper))), ['a']),
    record: v.record(v.string(), v.number()),
    rows: v.array(v.object({ n: v.number() })),
    pair: v.tuple([v.number(), v.string()]),
    variant: v.variant('kind', [
      v.object({ kind: v.literal('count'), is: v.number() }),
      v.object({ kind: v.literal('word'), is: v.string() }),
    ]),
  },
  ArkType: {
    form: (a) => type({ a }),
    text: 'string',
    number: 'number',
    optional: 'number?',
    nullable: 'number | null',
    bigint: 'bigint',
    date: 'Date',
    box: 'boolean',
    choice: '"s" | "m"',
    checkedBox: 'boolean = true',
    list: 'string[]',
    defaultList: [type('string').pipe(upper).array(), '=', () => ['a']],
    record: 'Record<string, number>',
    rows: type({ n: 'number' }).array(),
    pair: ['number', 'string'],
    variant: type({ kind: '"count"', is: 'number' }).or({ kind: '"word"', is: 'string' }),
  },
};

describe.each(Object.entries(libraries))('%s', (_, kinds) => {
  test.each([
    ['text', 'a=007', '007'],
    ['number', 'a=1.5', 1.5],
    ['optional', 'a=', undefined],
    ['nullable', 'a=', null],
    ['bigint', 'a=9007199254740993', 9007199254740993n],
    ['date', 'a=2026-03-31', new Date('2026-03-31')],
    ['box', 'a=on', true],
    ['box', '', false],
    ['checkedBox', '', false],
    ['list', 'a=x', ['x']],
    ['list', '', []],
    ['defaultList', 'a=x', ['X']],
    ['defaultList', '', []],
    ['record', 'a[17]=1&a[4]=2', { 17: 1, 4: 2 }],
    ['rows', 'a[3][n]=1', [{ n: 1 }]],
    ['pair', 'a=1&a=2', [1, '2']],
    ['variant', 'a.kind=count&a.is=1', { kind: 'count', is: 1 }],
    ['variant', 'a.kind=word&a.is=1', { kind: 'word', is: '1' }],
  ])('%s reads "%s"', async (kind, query, a) => {
    expect(await read(kinds.form(kinds[kind]), query)).toEqual({ a });
  });

  test.each(['text', 'number', 'bigint', 'date', 'choice'])('%s is required', async (kind) => {
    expect(await read(kinds.form(kinds[kind]), 'a=')).toEqual(REQUIRED);
    expect(await read(kinds.form(kinds[kind]), '')).toEqual(REQUIRED);
  });
});

describe.each([
  ['Zod 4', z],
  ['Zod 3', z3],
  ['zod/mini', mini],
])('coercion in %s', (_, z) => {
  const form = (a) => z.object({ a });

  test.each(['string', 'number', 'bigint', 'date'])('an empty %s is required', async (kind) => {
    const field = z.coerce[kind]();
    expect(await read(form(field), 'a=')).toEqual(REQUIRED);
    expect(await read(form(field), '')).toEqual(REQUIRED);
    expect(await read(form(z.optional(field)), 'a=')).toEqual({});
    expect(await read(form(z.nullable(field)), 'a=')).toEqual({ a: null });
  });

  test('so is an empty row, unless it is optional', async () => {
    const text = z.coerce.string();
    expect(await read(form(z.array(text)), 'a[0]=&a[1]=x')).toEqual({
      errors: { 'a.0': ['This field is required.'] },
    });
    expect(await read(form(z.array(z.optional(text))), 'a[0]=&a[1]=x')).toEqual({
      a: [undefined, 'x'],
    });
  });
});

test.each([
  [z.coerce.string().min(1).catch('none'), { a: 'none' }],
  [z.coerce.string().catch('none'), { a: '' }],
  [z.coerce.string().default('none'), { a: 'none' }],
  [z.coerce.number().catch(5), { a: 5 }],
  [z.coerce.number().or(z.null()), REQUIRED],
  [z.coerce.number({ error: 'Age, please.' }), { errors: { a: ['Age, please.'] } }],
  [z.coerce.string().min(1, 'Name, please.'), { errors: { a: ['Name, please.'] } }],
])('an empty coerced field keeps its own fallback or words (%#)', async (a, expected) => {
  expect(await read(z.object({ a }), 'a=')).toEqual(expected);
});

test.each([String, Number])("Valibot's transform of anything is required (%#)", async (coerce) => {
  const schema = v.object({ a: v.pipe(v.unknown(), v.transform(coerce)) });
  expect(await read(schema, 'a=')).toEqual(REQUIRED);
});

test.each([
  ['Zod 4', z.object({ a: z.number().int() })],
  ['Zod 3', z3.object({ a: z3.number().int() })],
  ['zod/mini', mini.object({ a: mini.int() })],
  ['Valibot', v.object({ a: v.pipe(v.number(), v.integer()) })],
  ['nested Valibot', v.object({ a: v.pipe(v.pipe(v.number(), v.safeInteger()), v.minValue(1)) })],
  ['ArkType', type({ a: 'number.integer' })],
])('12.000 is a German whole number in %s', async (_, schema) => {
  expect(await read(schema, 'a=12.000', { locale: 'de' })).toEqual({ a: 12000 });
});

const INSTANT = '2026-01-01T11:00:00.000Z';

test.each([
  ['Zod 4', z.object({ a: z.iso.datetime() }), INSTANT],
  ["Zod 4's string", z.object({ a: z.string().datetime() }), INSTANT],
  ['Zod 3', z3.object({ a: z3.string().datetime() }), INSTANT],
  ['zod/mini', mini.object({ a: mini.iso.datetime() }), INSTANT],
  ['Valibot', v.object({ a: v.pipe(v.string(), v.isoTimestamp()) }), INSTANT],
  ['ArkType', type({ a: 'string.date.iso' }), INSTANT],
  ['local Zod', z.object({ a: z.iso.datetime({ local: true }) }), '2026-01-01T11:00'],
  ['local Valibot', v.object({ a: v.pipe(v.string(), v.isoDateTime()) }), '2026-01-01T11:00'],
])("the kit's time has a zone only if the text's format wants one: %s", async (_, schema, a) => {
  const note = JSON.stringify({ as: 'time', zone: 'Europe/Oslo' });
  expect(await read(schema, { a: '2026-01-01T12:00', '_note:a': note })).toEqual({ a });
});

describe('a JSON Schema that throws', () => {
  test('Zod needs none', async () => {
    const schema = z.object({ a: z.number(), b: z.bigint().meta({ examples: [1n] }) });
    expect(await read(schema, 'a=1&b=2')).toEqual({ a: 1, b: 2n });
  });

  test('of another library, the developer is told once', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const input = () => {
      throw new Error('No sets.');
    };
    const standard = { vendor: 'other', validate: (value) => ({ value }), jsonSchema: { input } };
    for (const schema of [{ '~standard': standard }, { '~standard': standard }])
      expect(await read(schema, 'a=1')).toEqual({ a: '1' });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/as text.*No sets\./)]]);
  });
});

test('a recursive schema is read at every depth', async () => {
  const trees = [z, z3].map((z) => {
    const tree = z.object({ n: z.number(), a: z.lazy(() => tree).optional() });
    return tree;
  });
  const tree = v.object({ n: v.number(), a: v.optional(v.lazy(() => tree)) });
  const query = [0, 1, 2, 3, 4, 5].map((n) => `${'a.'.repeat(n)}n=${n}`).join('&');
  for (const schema of [...trees, tree])
    expect((await read(schema, query)).a.a.a.a.a).toEqual({ n: 5 });
});

test.each([
  ['zh-Hant-TW', 'zh-Hant'],
  ['ZH-hant-tw-x-old', 'zh-Hant'],
  ['zh-Hans-CN', 'zh'],
  ['de-CH-1996', 'de-CH'],
  ['de-AT, zh;q=0.5', 'zh'],
  ['zh;Q=0.1, de-CH;q=0.2', 'de-CH'],
  ['zh;q=0, *', 'default'],
])('Accept-Language: %s finds %s', async (language, found) => {
  const locales = Object.fromEntries(
    ['zh', 'zh-Hant', 'de-CH'].map((tag) => [tag, { messages: { a: tag } }]),
  );
  const request = post('', { 'accept-language': language });
  const options = { locales, messages: { a: 'default' } };
  const { errors } = await parseForm(request, z.object({ a: z.string() }), options);
  expect(errors).toEqual({ a: [found] });
});
