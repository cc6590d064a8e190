import fc from 'fast-check';
import { createEngine } from 'renderables';
import { DataTable, withAdmin } from 'renderables/admin';
import { expect, test, vi } from 'vitest';
import { fieldsOf } from '../support/submit.js';
import { cellsOf, recordsOf, renderKit, tableOf, textsOf } from '../support/tables.js';

const filtered = (values, filter, query, more) =>
  tableOf(values, query, { filters: [{ key: 'v', label: 'V', ...filter }], ...more });

/** The places of the values that pass, which must be the same on the page and in the CSV. */
async function passing(values, filter, query, locals) {
  const table = filtered(values, filter, query, { columns: ['index'], pageSize: 100 });
  const cells = await cellsOf(table, locals);
  expect((await recordsOf(table, locals)).flat()).toEqual(cells);
  return cells.map(Number);
}

async function queryFor(filter, query, locals) {
  const rows = vi.fn(() => ({ rows: [], total: 0 }));
  const html = await renderKit(DataTable(filtered([], filter, query, { rows })), locals);
  return { ...rows.mock.calls[0][0], html };
}

test("an option whose value is '' filters only when it is chosen", async () => {
  const values = ['a', '', "''"];
  const filter = { options: values.map((value) => ({ value, text: `<${value}>` })) };
  expect(await passing(values, filter, {})).toEqual([0, 1, 2]);
  expect(await passing(values, filter, { v: '' })).toEqual([0, 1, 2]);
  expect(await passing(values, filter, { v: "''" })).toEqual([2]);
  expect(await passing(values, filter, { v: "'''" })).toEqual([1]);
  const { filters, html } = await queryFor(filter, { v: "'''" });
  expect([filters, fieldsOf(html).get('v')]).toEqual([{ v: '' }, "'''"]);
});

test('a number range is inclusive, and compares every digit', async () => {
  const values = [9007199254740992n, '9007199254740993', '-0.50', '$1,200.00', null, 'x', 0, NaN];
  const within = (query) => passing(values, { type: 'number' }, query);
  expect(await within({ 'v.from': '9007199254740993' })).toEqual([1]);
  expect(await within({ 'v.from': '-.5', 'v.to': '1.2e3' })).toEqual([2, 3, 6]);
  expect(await within({ 'v.to': '0' })).toEqual([2, 6]);
});

test("a date range has the instants whose day, in the reader's zone, is within it", async () => {
  const zones = [
    'UTC',
    'America/Sao_Paulo',
    'Pacific/Kiritimati',
    'Asia/Kathmandu',
    'Europe/Berlin',
  ];
  // On the first of these days, São Paulo had no midnight.
  const days = fc.constantFrom('2018-11-04', '2018-02-17', '2026-03-29', '2026-10-25');
  const property = fc.asyncProperty(fc.constantFrom(...zones), days, async (timeZone, day) => {
    const times = Array.from({ length: 96 }, (_, n) => Date.parse(day) + (n - 32) * 1_800_000);
    const dates = times.map((time) => new Date(time));
    const format = new Intl.DateTimeFormat('sv', { timeZone });
    expect(
      await passing(dates, { type: 'date' }, { 'v.from': day, 'v.to': day }, { timeZone }),
    ).toEqual([...dates.keys()].filter((index) => format.format(dates[index]) === day));
  });
  await fc.assert(property, { seed: 12, numRuns: 30 });
});

test('a date range takes text by the day that is written', async () => {
  const values = ['2026-03-01', '2026-03-01 23:59:59', '2026-03-02T00:00Z', '', 'soon'];
  const locals = { timeZone: 'America/Lima' };
  expect(await passing(values, { type: 'date' }, { 'v.to': '2026-03-01' }, locals)).toEqual([0, 1]);
});

test.each([
  ['date', '2026-02-30'],
  ['date', '0000-01-01'],
  ['date', "2026-01-01' or 1"],
  ['number', '1e999999999'],
  ['number', 'Infinity'],
  ['number', '1,5'],
  ['number', '-'],
])('the %s bound %s is left out, and shown as wrong', async (type, text) => {
  const { ranges, html } = await queryFor({ type }, { 'v.from': text });
  expect(ranges).toBeUndefined();
  expect(html).toContain('aria-invalid="true"');
  expect(fieldsOf(html).getAll('v.from')).toEqual([text]);
});

test('a function is given the days and their instants', async () => {
  const locals = { timeZone: 'Europe/Berlin' };
  expect((await queryFor({ type: 'date' }, { 'v.to': '2026-03-29' }, locals)).ranges).toEqual({
    v: { to: '2026-03-29', end: new Date('2026-03-29T22:00Z') },
  });
});

test('yes and no are known in each spelling, and nothing is neither', async () => {
  const values = [true, 1n, 'Y', Buffer.of(1), false, 0, 'f', null, ''];
  expect(await passing(values, { type: 'boolean' }, { v: 'true' })).toEqual([0, 1, 2, 3]);
  expect(await passing(values, { type: 'boolean' }, { v: 'false' })).toEqual([4, 5, 6]);
});

test('options load once for each render, and bound what a function is given', async () => {
  let offered = 'a';
  const options = vi.fn(async () => [{ value: offered, text: 'Offered' }]);
  expect((await queryFor({ options }, { v: 'b' })).filters).toEqual({});
  expect(options).toHaveBeenCalledTimes(1);

  const engine = createEngine(withAdmin());
  const table = DataTable(filtered(['a', 'b'], { options }, { v: 'b' }));
  expect(textsOf(await engine.render(table), 'td')).toEqual(['a', 'b']);
  offered = 'b';
  expect(textsOf(await engine.render(table), 'td')).toEqual(['b']);
});

test('a picker filters by what its search names, and lists matches', async () => {
  const all = [1, 2].map((value) => ({ value, text: `Genre ${value}` }));
  const search = ({ text }) => all.filter((option) => option.text.includes(text));
  expect(await passing([1, 2, 3], { search }, { v: '2' })).toEqual([1]);
  expect((await queryFor({ search }, { v: '3' })).filters).toEqual({});
  const { html } = await queryFor({ search }, { v: '2', 'v.q': '1' });
  expect(textsOf(html, 'option')).toEqual(['V: All', 'Genre 2', 'Genre 1']);
  expect(`${fieldsOf(html)}`).toBe('q=&v.q=&v=2');
});

test('a filter of no kind is an error that names it', async () => {
  await expect(queryFor({ type: 'range' }, {})).rejects.toThrow('The filter "v" needs');
});

test.each([
  [1, '1–25 of 50+', true],
  [3, '51–75 of 75+', true],
  [4, '76–80 of 80<', false],
  [9, '26–50 of 50+', true],
])('page %s of a capped count says %s', async (page, text, hasNext) => {
  const all = Array.from({ length: 80 }, (_, v) => ({ v }));
  const rows = ({ offset, limit }) => ({
    rows: all.slice(offset, offset + limit),
    total: 50,
    capped: true,
  });
  const html = await renderKit(DataTable(tableOf([], { page }, { rows })));
  expect(html).toContain(text);
  expect(html.includes('rel="next"')).toBe(hasNext);
});
