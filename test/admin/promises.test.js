import { setTimeout as sleep } from 'node:timers/promises';
import { DataTable } from 'renderables/admin';
import { csv } from 'renderables/http';
import { expect, test } from 'vitest';
import { failure } from '../support/index.js';
import { cellsOf, renderKit, tableOf } from '../support/tables.js';

// Vitest fails the run if any of these is left unhandled.
const doomed = () => Promise.reject(new Error('The database is away.'));
const later = async (value) => value;

test.for([
  ['a promise of rows', () => later([{ v: 'a' }, { v: 'b' }])],
  ['promises of rows', () => [later({ v: 'a' }), later({ v: 'b' })]],
  ['a page of promises', () => ({ rows: later([{ v: 'a' }, { v: 'b' }]), total: later(2) })],
])('a table waits for %s', async ([, rows]) => {
  expect(await cellsOf(tableOf([], {}, { rows: rows() }))).toEqual(['a', 'b']);
});

test.for([
  ['rows', () => doomed()],
  ['each row', () => [doomed(), doomed()]],
  ["a page's rows", () => ({ rows: doomed(), total: 1 })],
])('%s that reject before the table loads fail only the render', async ([, rows]) => {
  const table = DataTable(tableOf([], {}, { rows: rows() }));
  await sleep(1);
  expect((await failure(renderKit(table))).message).toContain('The database is away.');
});

test.for([
  ['value', { columns: [{ key: 'v', value: doomed }] }],
  ['rank', { columns: [{ key: 'v', rank: doomed }] }],
  ['bulk key', { bulk: { url: '/', key: doomed, actions: [{ key: 'go', label: 'Go' }] } }],
])('an async %s is refused', async ([, more]) => {
  const error = await failure(cellsOf(tableOf([1, 2], { sort: 'v' }, more)));
  expect(error.message).toContain('is a promise');
});

test('a promise is never shown or exported as {}', async () => {
  await expect(cellsOf(tableOf([later(1)]))).rejects.toThrow('is a promise');
  await expect(csv([later({ a: 1 })])).rejects.toThrow('is a promise');
});

test('a search passes over a lazy relation that a cell waits for', async () => {
  const columns = ['index', { key: 'v', cell: (row) => row.v }];
  const table = tableOf([later('a'), later('b')], { q: '1' }, { columns });
  expect(await cellsOf(table)).toEqual(['1', 'b']);
});
