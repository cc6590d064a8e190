import fc from 'fast-check';
import { Field, Form, formState, Rows, readForm } from 'renderables/admin';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { submit } from '../support/submit.js';
import { renderKit, textsOf } from '../support/tables.js';

const albums = Array.from({ length: 500 }, (_, value) => ({ value, text: `Album <${value}>` }));
const findAlbums = ({ text, values, limit }) =>
  albums
    .filter((album) => (values ? values.includes(`${album.value}`) : album.text.includes(text)))
    .slice(0, limit);
const show = (form, field) =>
  renderKit(Form(form, { content: Field(form, { name: 'a', search: findAlbums, ...field }) }));
const Schema = z.strictObject({ a: z.number().nullable() });

test('it holds only what is chosen, by name', async () => {
  const html = await show(formState({ values: { a: 7 } }));
  expect(textsOf(html, 'option')).toEqual(['None', 'Album <7>']);
  expect((await readForm(submit(html), Schema)).value).toEqual({ a: 7 });
  expect((await readForm(submit(html, { a: '' }), Schema)).value).toEqual({ a: null });
});

test('a search saves nothing, keeps the choice, and offers twenty matches at most', async () => {
  const html = await show(formState({ values: { a: 7 } }));
  const after = async (changes) => {
    const sent = await readForm(submit(html, changes), Schema);
    expect(sent).toMatchObject({ ok: false, status: 200 });
    return show(sent.form);
  };
  const found = await after({ '_search:a': '499' });
  expect(textsOf(found, 'option')).toEqual(['None', 'Album <7>', 'Album <499>']);
  expect((await readForm(submit(found), Schema)).value).toEqual({ a: 7 });
  expect((await readForm(submit(found, { a: '499' }), Schema)).value).toEqual({ a: 499 });
  const all = await after({ _edit: '_search:a' });
  expect(textsOf(all, 'option')).toHaveLength(21);
  expect(all).toContain('There are more.');
});

test('the pickers of many rows are named in one call, and `options` spare it', async () => {
  const search = vi.fn(findAlbums);
  const form = formState({ values: { lines: [1, 2, 2, 3].map((a) => ({ a })) } });
  const options = [{ value: 3, text: 'Known' }];
  const row = (line) => Field(line, { name: 'a', search, options, required: true });
  const html = await renderKit(Rows(form, { name: 'lines', label: 'L', item: 'line', row }));
  expect(search.mock.calls.map(([query]) => query.values)).toEqual([['1', '2']]);
  expect(textsOf(html, 'option')).toEqual(['Album <1>', 'Album <2>', 'Album <2>', 'Known']);
});

test('saved untouched it gives the same value back, also after a search', async () => {
  const key = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom(' a ', '1.000', 'a\r\nb'));
  const value = fc.oneof(fc.constant(null), key, fc.uniqueArray(key));
  const property = fc.asyncProperty(value, fc.boolean(), async (a, disabled) => {
    const field = { multiple: Array.isArray(a), attributes: { disabled } };
    const schema = z.strictObject({
      a: (field.multiple ? z.array(z.string()) : z.string()).nullable(),
    });
    const html = await show(formState({ values: { a } }), field);
    expect((await readForm(submit(html), schema)).value).toEqual({ a });
    const { form } = await readForm(submit(html, { _edit: '_search:a' }), schema);
    expect((await readForm(submit(await show(form, field)), schema)).value).toEqual({ a });
  });
  await fc.assert(property, { seed: 12, numRuns: 200 });
});

test('a match is taken exactly as it is', async () => {
  const html = await show(formState());
  const sent = await readForm(submit(html, { a: ' x ' }), z.object({ a: z.string() }));
  expect(sent.value).toEqual({ a: ' x ' });
});

test('a search that gives no options is an error that says so', async () => {
  await expect(
    show(formState({ values: { a: 1 } }), { search: () => [{ id: 1 }] }),
  ).rejects.toThrow('must give a list of { value, text }');
});
