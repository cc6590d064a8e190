import { Decimal128, Long, ObjectId } from 'bson';
import Decimal from 'decimal.js';
import { createEngine } from 'renderables';
import { Field, Form, formState, Rows, readForm, withAdmin } from 'renderables/admin';
import { parseForm } from 'renderables/forms';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { fieldsOf, submit } from '../support/submit.js';

const engine = createEngine(withAdmin({ strict: true, layout: false }));

const page = (form, field, locals) =>
  engine.render(Form(form, { content: Field(form, { name: 'a', ...field }) }), { locals });

async function save(a, field, schema, { locals, changes, options } = {}) {
  const html = await page(formState({ values: { a } }), field, locals);
  const sent = await readForm(submit(html, changes), z.object({ a: schema }), options);
  return {
    shown: fieldsOf(html).getAll('a').at(-1),
    saved: sent.ok ? sent.value.a : sent.form.errors,
  };
}

const number = { type: 'number' };
const date = { type: 'date' };
const time = { type: 'datetime-local' };
const box = { type: 'checkbox' };
const select = { options: ['1', '2', '3'] };
const multiple = { ...select, multiple: true };
const disabled = { attributes: { disabled: true } };
const at = (text) => new Date(text);
const ID = '65f1c0ffee65f1c0ffee65f1';

describe('saved untouched', () => {
  test.each([
    [new Decimal('12345678901234567890.123'), number, z.string(), '12345678901234567890.123'],
    [new Decimal('0.99'), number, z.number().nullable(), 0.99],
    [Decimal128.fromString('1.50'), number, z.string(), '1.50'],
    [Long.fromString('9007199254740993'), number, z.bigint(), 9007199254740993n],
    [new ObjectId(ID), { type: 'hidden' }, z.string(), ID],
    [new ObjectId(ID), select, z.string(), ID],
    [Buffer.from([1]), box, z.boolean(), true],
    ['2021-01-01 00:00:00', date, z.date(), at('2021-01-01')],
    ['2021-01-01 00:00:00', date, z.iso.date(), '2021-01-01'],
    [at('2021-01-01'), date, z.iso.date(), '2021-01-01'],
    ['a hash', { type: 'password' }, z.string().nullish(), undefined],
  ])('%o in %j', async (value, field, schema, expected) => {
    expect((await save(value, field, schema)).saved).toEqual(expected);
  });

  test.each([
    [{ a: [1, null], b: 'x' }, { type: 'textarea' }, z.record(z.string(), z.unknown()).nullable()],
    [['x', ''], {}, z.array(z.string())],
    [5, { type: 'textarea' }, z.json()],
    [null, select, z.number().nullable()],
    [null, { ...select, default: '2' }, z.string().nullable()],
    [7, select, z.number()],
    [null, multiple, z.array(z.string()).nullable()],
    [['3', '9', '1'], multiple, z.array(z.string())],
    ['2021-01-01 10:30:00', date, z.string()],
    [at('2021-01-01T10:30Z'), date, z.date()],
    [at('2026-03-01T10:00:59.123Z'), time, z.date()],
    ['2026-03-01 10:00:59.123456+02', time, z.string()],
    ['infinity', time, z.string()],
    ['0000-00-00', date, z.string().nullable()],
    [1772359259000, time, z.number()],
    [true, { ...box, ...disabled }, z.boolean()],
    ['x', disabled, z.string().nullable()],
    [['1', '3'], { ...multiple, ...disabled }, z.array(z.string())],
    [null, box, z.boolean().nullable()],
    [1, box, z.number()],
    ['N', box, z.string()],
    ['', {}, z.string().nullable()],
    ['Edinburgh ', {}, z.string()],
    ['one\r\ntwo\r\n', {}, z.string()],
    ['a\0b', { type: 'textarea' }, z.string()],
    [1.234, number, z.number()],
  ])('%o in %j is the same', async (value, field, schema) => {
    const locals = { locale: 'de', timeZone: 'Australia/Brisbane' };
    expect((await save(value, field, schema)).saved).toEqual(value);
    expect((await save(value, field, schema, { locals, options: locals })).saved).toEqual(value);
  });

  test.each([
    [Buffer.from('ab'), {}, /text field "a" cannot hold binary data/],
    [{ when: new Date(0) }, { type: 'textarea' }, /an instance of Date, which JSON would change/],
    [{ id: 1 }, select, /select field "a" cannot hold an object/],
    [['1', '2'], select, /multiple: true/],
  ])('%o in %j is an error for the developer', (a, field, message) => {
    expect(() => Field(formState({ values: { a } }), { name: 'a', ...field })).toThrow(message);
  });
});

describe('edited', () => {
  const inZone = (timeZone, a) => ({ locals: { timeZone }, changes: { a } });

  test.each([
    ['Australia/Brisbane', '2026-03-01T13:00', '2026-03-01T14:00', '2026-03-01T04:00Z'],
    ['Europe/Berlin', '2026-03-01T04:00', '2026-07-01T04:00', '2026-07-01T02:00Z'],
    [undefined, '2026-03-01T03:00', '2026-03-01T14:00', '2026-03-01T14:00Z'],
  ])('a time is shown and read in one zone: %s', async (zone, shown, typed, saved) => {
    expect(await save(at('2026-03-01T03:00Z'), time, z.date(), inZone(zone, typed))).toEqual({
      shown,
      saved: at(saved),
    });
    expect((await save(undefined, time, z.date(), inZone(zone, typed))).saved).toEqual(at(saved));
  });

  test('a time that the clocks skip is refused, and one that they repeat is kept', async () => {
    const skipped = await save(null, time, z.date(), inZone('Europe/Berlin', '2026-03-29T02:30'));
    expect(skipped.saved.a).toEqual([expect.stringContaining('no such time in Europe/Berlin')]);
    const second = at('2026-10-25T01:30Z');
    expect(await save(second, time, z.date(), { locals: { timeZone: 'Europe/Berlin' } })).toEqual({
      shown: '2026-10-25T02:30',
      saved: second,
    });
  });

  test.each([
    ['2026-10-25T00:30Z', '2026-10-25T02:31', '2026-10-25T00:31Z'],
    ['2026-10-25T01:30Z', '2026-10-25T02:31', '2026-10-25T01:31Z'],
    ['2026-10-25T01:30Z', '2026-10-25T01:31', '2026-10-24T23:31Z'],
    ['2026-10-25T02:30Z', '2026-10-25T02:31', '2026-10-25T01:31Z'],
  ])('%s keeps its offset if %s is ambiguous', async (stored, typed, saved) => {
    const edit = inZone('Europe/Berlin', typed);
    expect((await save(at(stored), time, z.date(), edit)).saved).toEqual(at(saved));
    expect((await save(at(stored).toJSON(), time, z.string(), edit)).saved).toBe(
      at(saved).toJSON(),
    );
  });

  test('a calendar day is the same day in every zone', async () => {
    expect(
      await save(at('2021-01-01'), date, z.date(), inZone('America/New_York', '2021-01-02')),
    ).toEqual({ shown: '2021-01-01', saved: at('2021-01-02') });
  });

  test.each([
    ['1.50', number, z.string(), '1.234,5', '1234.5'],
    [1.5, number, z.number(), '0,99', 0.99],
    ['N', box, z.string(), 'on', 'Y'],
    [1, box, z.number(), [], 0],
    [null, box, z.boolean().nullable(), 'on', true],
    [{ a: 1 }, { type: 'textarea' }, z.any(), '{"b": [2]}', { b: [2] }],
    [{ a: 1 }, { type: 'textarea' }, z.any(), '{b', { a: ['Enter valid JSON.'] }],
    ['x ', {}, z.string().nullable(), '', null],
    ['2021-01-01 00:00:00', time, z.string(), '2021-01-02T10:00', '2021-01-02 10:00:00'],
    [
      null,
      { ...date, timeZone: 'America/New_York' },
      z.date(),
      '2020-01-05',
      at('2020-01-05T05:00Z'),
    ],
  ])('%o in %j', async (value, field, schema, a, expected) => {
    const how = { locals: { locale: 'de' }, changes: { a } };
    expect((await save(value, field, schema, how)).saved).toEqual(expected);
  });

  test('a select with nothing chosen shows a blank', async () => {
    expect((await save(undefined, select, z.string())).saved).toEqual({
      a: ['This field is required.'],
    });
  });

  test('untouched values last through a failed save and a removed row', async () => {
    const rows = [0, 1, 2].map((n) => ({ at: at(`2026-03-01T03:00:00.00${n}Z`), text: ` ${n}` }));
    const Order = z.object({
      name: z.string(),
      rows: z.array(z.object({ at: z.date(), text: z.string() })),
      tags: z.array(z.string()),
    });
    const show = (form) => {
      const row = (state) => [
        Field(state, { name: 'at', ...time }),
        Field(state, { name: 'text' }),
      ];
      const content = [
        Field(form, { name: 'name' }),
        Rows(form, { name: 'rows', label: 'Rows', item: 'row', row }),
        form.value.tags.map((_, index) => Field(form, { name: `tags.${index}` })),
      ];
      return engine.render(Form(form, { content }), { locals: { timeZone: 'Asia/Kathmandu' } });
    };
    let form = formState({ values: { name: 'a', rows, tags: ['x ', 'y '] } });
    for (const changes of [{ name: '' }, { _edit: 'remove:rows.0' }, { _edit: 'remove:tags.0' }])
      ({ form } = await readForm(submit(await show(form), changes), Order));
    const { value } = await readForm(submit(await show(form), { name: 'b' }), Order);
    expect(value).toEqual({ name: 'b', rows: rows.slice(1), tags: ['y '] });
  });
});

describe('typed', () => {
  const post = (fields) =>
    new Request('http://localhost/', { method: 'POST', body: new URLSearchParams(fields) });
  const read = async (a, schema, options) => {
    const form = await parseForm(post({ a }), z.object({ a: schema }), options);
    return form.ok ? form.value.a : form.errors.a[0];
  };

  test.each([
    ['12.000', 'de', z.int(), 12000],
    ['12.000', 'de', z.number(), expect.stringContaining('kann 12000 oder 12,000')],
    ['0,99', 'de', z.number(), 0.99],
    ['1 234,5', 'fr', z.number(), 1234.5],
    ['12,34,567', 'en-IN', z.number(), 1234567],
    ['1,23', 'en', z.number(), expect.stringMatching(/^Enter a number/)],
    ['1,234', undefined, z.number(), expect.stringMatching(/^Enter a number/)],
    ['１２３', undefined, z.number(), 123],
    ['١٢٫٥', undefined, z.number(), 12.5],
    ['−5', undefined, z.number(), -5],
    ['0.12345678901234567891', undefined, z.number(), expect.stringContaining('rounded')],
  ])('%s with the locale %s', async (text, locale, schema, expected) => {
    expect(await read(text, schema, { locale })).toEqual(expected);
  });

  test('a time without a zone is read in `timeZone`', async () => {
    expect(await read('2026-07-01T12:00', z.date(), { timeZone: 'Europe/Berlin' })).toEqual(
      at('2026-07-01T10:00Z'),
    );
    await expect(read('', z.date(), { timeZone: 'Berlin' })).rejects.toThrow('not "Berlin"');
  });

  test('a forged note cannot pass the schema by, and a damaged one is a 400', async () => {
    const schema = z.object({ a: z.enum(['x']) });
    const forged = await parseForm(post({ '_note:a': '{"disabled":["y"]}' }), schema);
    expect(Object.keys(forged.errors)).toEqual(['a']);
    for (const note of ['{', 'null', '{"zone":"Mars"}', '{"stored":{}}'])
      await expect(parseForm(post({ a: 'x', '_note:a': note }), schema)).rejects.toMatchObject({
        status: 400,
      });
  });
});
