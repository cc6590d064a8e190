import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { many } from '../support/admin-pages.js';
import { fuzz } from '../support/index.js';
import { adminOn, dialect } from '../support/resources.js';

const recordsOf = (page) => parse(page.html, { bom: true }).slice(1);

test('every double is exported with all its digits', async () => {
  const { seed } = fuzz(1);
  const doubles = fc.sample(fc.double({ min: -1e300, max: 1e300, noNaN: true }), {
    seed,
    numRuns: 500,
  });
  const { db, get } = await adminOn('create table one (id ID, n double precision);');
  const stored = [0.1 + 0.2, ...doubles].map((n) => ({ n }));
  await db.insertInto('one').values(stored).execute();
  expect(recordsOf(await get('/one/-/csv')).map(([, n]) => Number(n) + 0)).toEqual(
    stored.map(({ n }) => n + 0),
  );
});

test.each(['', '?sort=-n'])(
  'empty, long and control characters keep their rows: %s',
  async (query) => {
    const texts = ['', null, 'a\x1fb', 'é'.repeat(9000), '\x1f', 'plain'];
    const { db, get } = await adminOn(
      'create table one (id ID, n integer, body text);\ncreate view two as select * from one;',
    );
    await db
      .insertInto('one')
      .values(texts.map((body, n) => ({ n, body })))
      .execute();
    const expected = texts.map((body, n) => [`${n + 1}`, `${n}`, body ?? '']);
    for (const table of ['one', 'two'])
      expect(recordsOf(await get(`/${table}/-/csv${query}`))).toEqual(
        query ? expected.toReversed() : expected,
      );
  },
);

test('text keys are exported once each, in the order of the list', async () => {
  const { get } = await adminOn(`create table one (k varchar(9) primary key, n integer);
    insert into one values ${many(2500, (n) => `'k${n}', ${(n * 7) % 2503}`)};`);
  const numbers = recordsOf(await get('/one/-/csv?sort=n')).map(([, n]) => Number(n));
  expect(numbers).toEqual(
    Array.from({ length: 2500 }, (_, n) => ((n + 1) * 7) % 2503).sort((a, b) => a - b),
  );
});

test.runIf(dialect === 'sqlite').each(['UTF-8', 'UTF-16le'])(
  'any value in any column is exported whole, in one query: %s',
  async (encoding) => {
    const bad = encoding === 'UTF-8' ? "cast(x'61e282' as text)" : "'a\uFFFD'";
    const { get, queries } = await adminOn(`pragma encoding = '${encoding}';
      create table one (id ID, value);
      insert into one (value) values ('a' || char(0) || 'b'), (${bad}), ('\uFEFFé😀'), (x'00ff'),
        (0.1 + 0.2), (9007199254740993), (null);`);
    queries.length = 0;
    expect(recordsOf(await get('/one/-/csv')).map(([, value]) => value)).toEqual([
      'a\0b',
      'a\uFFFD',
      '\uFEFFé😀',
      '0x00ff',
      '0.30000000000000004',
      '9007199254740993',
      '',
    ]);
    expect(queries).toHaveLength(1);
  },
);
