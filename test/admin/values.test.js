import { Binary, Decimal128, Long, ObjectId, UUID } from 'bson';
import Decimal from 'decimal.js';
import Database from 'libsql';
import pg from 'pg';
import { Badge, Card, Chart, DataTable, Details, Link, Stat } from 'renderables/admin';
import { describe, expect, test } from 'vitest';
import { nodesOf } from '../support/dom.js';
import { cellsOf, orderOf, recordsOf, renderKit, tableOf, textsOf } from '../support/tables.js';

const fromPg = (type, text) => pg.types.getTypeParser(pg.types.builtins[type])(text);
const OBJECT_ID = '65f1a2b3c4d5e6f708192a3b';
const ID = '09190f70-3d30-11e5-8814-0f4df9a59c41';
const MARCH = new Date('2026-03-01T23:30Z');
const circle = { name: 'a' };
circle.self = circle;

test.each(
  [
    ['a Decimal', new Decimal('-1e-9'), '-0.000000001'],
    ['a Decimal128', Decimal128.fromString('1.50'), '1.50'],
    ['a Long', Long.fromString('9007199254740993'), '9007199254740993'],
    ['a bigint', -9007199254740993n, '-9007199254740993'],
    ['a SQL decimal', '-5.00', '-5.00'],
    ['a formula', '-5+A1', '-5+A1', "'-5+A1"],
    ['an ObjectId', new ObjectId(OBJECT_ID), OBJECT_ID],
    ['a UUID', new UUID(ID), ID],
    ['a Binary', new Binary(Buffer.from('hi')), '0x6869'],
    ["libsql's blob", new Database(':memory:').prepare("select x'dead' v").all()[0].v, '0xdead'],
    ['a long Buffer', Buffer.alloc(17), `0x${'00'.repeat(16)}… (17 bytes)`, `0x${'00'.repeat(17)}`],
    ['an interval', fromPg('INTERVAL', '2 days 03:00:00'), '2 days 3 hours'],
    [
      'a date BC',
      fromPg('TIMESTAMPTZ', '0044-03-15 00:00:00+00 BC'),
      '-000043-03-15T00:00:00.000Z',
      "'-000043-03-15T00:00:00.000Z",
    ],
    [
      'the last date',
      new Date(8.64e15),
      '+275760-09-13T00:00:00.000Z',
      "'+275760-09-13T00:00:00.000Z",
    ],
    ['an invalid date', new Date(Number.NaN), 'Invalid Date', ''],
    ['false', false, 'No', 'false'],
    ['a list', ['red', 'blue'], 'red, blue', '["red","blue"]'],
    ['flags', [true, false], 'Yes, No', '[true,false]'],
    ['JSON', { n: 1n, price: new Decimal('1.5') }, '{"n":"1","price":"1.5"}'],
    ['JSON that shadows methods', { toString: 1, toJSON: 2 }, '{"toString":1,"toJSON":2}'],
    ['a Map', new Map([['k', 'v']]), '{"k":"v"}'],
    ['a circle', circle, '{"name":"a","self":"…"}'],
  ].map(([name, value, shown, exported = shown]) => ({ name, value, shown, exported })),
)('$name is shown, found and exported', async ({ value, shown, exported }) => {
  expect(await cellsOf(tableOf([value, 'other']))).toEqual([shown, 'other']);
  expect(await cellsOf(tableOf([value, 'other'], { q: shown }))).toEqual([shown]);
  expect(textsOf(await renderKit(Details({ V: value })), 'dd')).toEqual([shown]);
  const [[, written]] = await recordsOf(tableOf([value], {}, { columns: ['index', 'v'] }));
  expect(written).toEqual(exported);
});

test.each(
  [
    ['SQL decimals', ['-20.00', '-3.00', '10.25', '10.5', 'n/a']],
    ['numbers of every kind', [-1n, '0.5', new Decimal(2), 10, 2n ** 53n, '9007199254740993']],
    ['money', ['-$1,200.00', '-$3.00', '$999.50', '$1,000.00']],
    ['versions', ['1.2', '1.2.1', '1.9', '1.10', '1.10.1', '2']],
    ['house numbers', ['2', '12', '12a', '13']],
    ['SQL times', ['-100:00:00', '-01:00:00', '09:00', '10:00:00.25', '10:00:00.5']],
    [
      'timestamps',
      ['2026-03-02T08:00+10:00', '2026-03-01 23:00:00.25', '2026-03-01 23:00:00.5+00', MARCH],
    ],
    [
      'intervals',
      ['-1 days', '25:00:00', '2 days', '1 mon'].map((text) => fromPg('INTERVAL', text)),
    ],
    ['ObjectIds', ['10', '9a', 'a0'].map((start) => new ObjectId(start.padEnd(24, 'f')))],
    ['lists', [[2], [2, 1], [10]]],
    ['Swedish', ['a2', 'a10', 'z', 'ä'], 'sv'],
  ].map(([name, values, locale]) => ({ name, values, locale })),
)('$name sort', async ({ values, locale }) => {
  const places = [...values.keys()];
  expect(await orderOf(values, '-v', { locale })).toEqual(places.toReversed());
  expect(await orderOf(values.toReversed(), 'v', { locale })).toEqual(places.toReversed());
});

describe('search', () => {
  test.each([
    ['STRASSE', 'Straße', true],
    ['ışık', 'Işık', true],
    ['istanbul', 'İSTANBUL', true],
    ["o'brien", 'O’Brien', true],
    ['lukasz', 'Łukasz', true],
    ['οδος', 'ΟΔΌΣ', true],
    ['елка', 'Ёлка', true],
    ['محمد', 'مُحَمَّد', true],
    ['ﾊﾟﾝ', 'パン', true],
    ['パン', 'ハン', false],
    ['ハン', 'パン', false],
    ['мои', 'мой', false],
    ['कल', 'कुल', false],
    ['ข้าว', 'ขาว', false],
    ['하', '한', false],
  ])('%s in %s: %s', async (q, text, isFound) => {
    expect(await cellsOf(tableOf([text], { q }))).toEqual(isFound ? [text] : []);
  });

  const rows = [
    { first: 'Ann', last: 'Lee', paid: true, at: MARCH, home: { city: 'Oslo' } },
    { first: 'Ann', last: 'Kim', paid: false, at: new Date(0), home: { city: 'Rome' } },
  ];
  const city = { key: 'city', cell: ({ home }) => Link(home.city, '/secret') };
  const columns = ['last', 'first', 'paid', 'at', city];

  test.each([
    ['Ann Lee', ['Lee']],
    ['Lee Kim', []],
    ['Yes', ['Lee']],
    ['Mar 1', ['Lee']],
    ['1970-01-01', ['Kim']],
    ['Oslo', ['Lee']],
    ['secret', []],
  ])('%s', async (q, names) => {
    const found = await recordsOf(tableOf([], { q }, { rows, columns }), {
      locale: 'en',
      timeZone: 'UTC',
    });
    expect(found.map(([last]) => last)).toEqual(names);
  });

  test('a column with only a cell sorts and exports what it shows', async () => {
    const table = tableOf([], { sort: '-city' }, { rows, columns: [city] });
    expect(await recordsOf(table)).toEqual([['Rome'], ['Oslo']]);
    const tags = { key: 'tags', cell: ({ v }) => v.map((tag) => Badge(tag)) };
    expect(await recordsOf(tableOf([['red', 'blue']], {}, { columns: [tags] }))).toEqual([
      ['red blue'],
    ]);
  });
});

test("a filter uses its column's value, or the field that the column puts in words", async () => {
  const options = [1, 2].map((value) => ({ value, text: 'Option' }));
  const chosen = (key, value) =>
    cellsOf(
      tableOf(
        [1, 2],
        { [key]: 2 },
        { columns: [{ key, value }], filters: [{ key, label: 'L', all: 'All', options }] },
      ),
    );
  expect(await chosen('double', ({ v }) => new Decimal(v * 2))).toEqual(['2']);
  expect(await chosen('v', ({ v }) => `Level ${v}`)).toEqual(['Level 2']);
});

test("a total is any driver's count", async () => {
  const draw = (total) =>
    renderKit(DataTable(tableOf([], {}, { rows: () => ({ rows: [{ v: 1 }], total }) })));
  for (const total of [1200n, '1200']) expect(await draw(total)).toContain('of 1,200');
  await expect(draw([{ count: 1 }])).rejects.toThrow('must be a count');
});

test.each([
  [undefined, '2026-03-01T23:30:00.000Z'],
  ['Australia/Brisbane', '2026-03-02T09:30:00.000+10:00'],
  ['America/St_Johns', '2026-03-01T20:00:00.000-03:30'],
])('the CSV writes an instant in %s', async (timeZone, text) => {
  expect(await recordsOf(tableOf([MARCH]), { timeZone })).toEqual([[text]]);
});

test("repeated parameters are in a table's links and its form", async () => {
  const table = tableOf([1, 2], 'tag=Y&tag=Z', { csv: '/all.csv', pageSize: 1 });
  const valuesOf = (html, name) =>
    nodesOf(html).flatMap(
      ({ attrs = [] }) => attrs.find((attr) => attr.name === name)?.value ?? [],
    );
  const html = await renderKit(DataTable(table));
  expect(valuesOf(html, 'href')).toEqual([
    '/?tag=Y&tag=Z&sort=v',
    '/all.csv?tag=Y&tag=Z',
    '/?tag=Y&tag=Z&page=2',
  ]);
  expect(valuesOf(html, 'value')).toEqual(['Y', 'Z', '']);
});

test('Details tells nothing from a value, and a phrase from a list', async () => {
  const details = Details({
    A: null,
    B: 0,
    C: [3, '/', 4],
    D: [false, Badge('New')],
    E: ['by ', 'Ann'],
  });
  const html = await renderKit(details);
  expect(textsOf(html, 'dd')).toEqual(['–', '0', '3/4', 'New', 'by Ann']);
});

test("widgets take a driver's values", async () => {
  const price = new Decimal('12345678901234567.89');
  const figure = await renderKit(Stat({ label: 'L', value: price }), { locale: 'de' });
  expect(figure).toContain('>12.345.678.901.234.567,89<');
  const card = await renderKit(Card({ content: [price, Link(new ObjectId(OBJECT_ID), '/')] }));
  expect(textsOf(card, 'section')).toEqual([`${price}${OBJECT_ID}`]);
  const points = [
    { time: '2026-03-01 10:00:00', value: '-1.50' },
    { time: MARCH, value: 7n },
  ];
  expect(await renderKit(Chart({ label: 'L', points }))).toContain('from -1.5 to 7, lately 7');
});
