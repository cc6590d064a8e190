import fc from 'fast-check';
import { sql } from 'kysely';
import { createAdmin } from 'renderables/resources';
import { describe, expect, test } from 'vitest';
import { fuzz } from '../support/index.js';
import {
  adminOn,
  auth,
  clientOf,
  database,
  dialect,
  isMysqlFamily,
  pick,
} from '../support/resources.js';

const asText = (column) =>
  pick({ mariadb: `cast(${column} as char)`, otherwise: `cast(${column} as text)` });
const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

describe('a changed value is stored exactly', () => {
  test.each([
    ['bigint', '9007199254740993', '9007199254740993'],
    ['bigint', '-9223372036854775808', '-9223372036854775808'],
    [
      'decimal(30,10)',
      ...pick({
        sqlite: ['0.1234567891', '0.1234567891'],
        otherwise: ['12345678901234567890.0000000001', '12345678901234567890.0000000001'],
      }),
    ],
    ['decimal(10,2)', '1,234.56', '1234.56'],
    ['double precision', '0.1', '0.1'],
    ['date', '1999-12-31', '1999-12-31'],
    ['time', '23:59:58', '23:59:58'],
    [
      'READING',
      '2026-03-29T02:30:15.25',
      pick({ mariadb: '2026-03-29 02:30:15.250000', otherwise: '2026-03-29 02:30:15.25' }),
    ],
    [
      'json',
      '{"b": 9007199254740993,  "a": 1.10}',
      // MySQL keeps JSON in a form of its own.
      pick({
        mysql: '{"a": 1.1, "b": 9007199254740993}',
        otherwise: '{"b": 9007199254740993,  "a": 1.10}',
      }),
    ],
    ['varchar(3)', '😀😀😀', '😀😀😀'],
    ['text', '007', '007'],
    ['text', "  indented \\ '?'\nlines\n", "  indented \\ '?'\nlines\n"],
  ])('%s %j', async (type, typed, stored) => {
    const { edit, rows } = await adminOn(
      `create table one (id ID, v ${type});\ninsert into one (v) values (null);`,
      { timeZone: 'Europe/Berlin' },
    );
    for (const path of ['/one/1/edit', '/one/new'])
      expect((await edit(path, { v: typed })).status).toBe(303);
    expect(await rows(`select ${asText('v')} from one`)).toEqual([[stored], [stored]]);
    expect((await edit('/one/1/edit', { v: '' })).status).toBe(303);
    expect(await rows('select id from one where v is null')).toEqual([['1']]);
  });

  test('a moment is typed in the time zone, and a number in the locale', async () => {
    const [stored, utc] = pick({
      sqlite: ["'2026-01-01T00:00:00.000Z'", 'unixepoch(v)'],
      postgres: ["'2026-01-01T00:00:00Z'", 'extract(epoch from v)'],
      mariadb: ['null', 'unix_timestamp(v)'],
    });
    const { edit, rows } = await adminOn(
      `create table one (id ID, v MOMENT, n decimal(8,2));\ninsert into one (v) values (${stored});`,
      { timeZone: 'Europe/Berlin', locale: 'de' },
    );
    for (const path of ['/one/1/edit', '/one/new'])
      await edit(path, { v: '2026-07-01T12:00', n: '1.234,5' });
    const expected = [Date.parse('2026-07-01T10:00Z') / 1000, 1234.5];
    expect((await rows(`select ${utc}, n from one`)).map((row) => row.map(Number))).toEqual([
      expected,
      expected,
    ]);
    expect((await edit('/one/new', { v: '2026-03-29T02:30' })).errors.v).toContain('Europe/Berlin');
    expect((await edit('/one/new', { n: '1.234' })).status).toBe(422);
  });

  test('what a column cannot hold is a message on its field', async () => {
    const [type, text] = pick({
      sqlite: ['decimal(30,10)', '12345678901234567890.1'],
      mysql: ["set('a', 'b')", 'not one'],
      otherwise: ['uuid', 'not one'],
    });
    const { edit } = await adminOn(`create table one (id ID, v ${type}, body json, name text);`);
    expect(Object.keys((await edit('/one/new', { v: text, name: 'x' })).errors)).toEqual(['v']);
    expect(Object.keys((await edit('/one/new', { body: '{', name: 'a\0b' })).errors)).toEqual([
      'body',
      'name',
    ]);
  });
});

test('binary data and unknown types are shown and left alone', async () => {
  const [bytes, type, other] = pick({
    sqlite: [`x'${'ff'.repeat(20)}'`, 'geometry', "'(1,2)'"],
    postgres: [`'\\x${'ff'.repeat(20)}'`, 'integer[]', "'{1,2}'"],
    mariadb: [`x'${'ff'.repeat(20)}'`, 'point', 'point(1, 2)'],
  });
  const { get, edit, rows } = await adminOn(
    `create table one (id ID, b BYTES, u ${type}, name text);\ninsert into one (b, u) values (${bytes}, ${other});`,
  );
  const before = await rows('select b, u from one');
  expect((await get('/one/1/edit')).text).toContain(`0x${'ff'.repeat(16)}… (20 B)`);
  expect((await get('/one/-/csv')).html).toContain(`0x${'ff'.repeat(20)}`);
  expect((await edit('/one/1/edit', { name: 'x', b: '0x00', u: '' })).status).toBe(303);
  expect(await rows('select b, u from one')).toEqual(before);
});

test.runIf(dialect === 'sqlite')(
  'SQLite may hold anything anywhere, and keeps its own spelling of times and flags',
  async () => {
    const { get, edit, rows } = await adminOn(`
    create table one (id primary key, n integer, t text, made datetime, ok boolean);
    insert into one values (1, 'many', x'00ff', 1767225600000, 't'), ('a', 1e999, cast(x'ff41' as text), null, 'f'), (null, 1, 'a' || char(0) || 'b', null, null);`);
    expect((await get('/one')).rows.map((row) => row.slice(0, 5))).toEqual(
      [
        ['', '1', 'ab', '', ''],
        ['1', 'many', '0x00ff', 'Jan 1, 2026, 12:00 AM', 'Yes'],
        ['a', 'Infinity', '\uFFFDA', '', 'No'],
      ].map((row) =>
        row.map((text) =>
          expect.stringMatching(new RegExp(`^${text.replace(/ /g, '\\s').replace('ab', 'a.?b')}$`)),
        ),
      ),
    );
    expect((await get('/one/-/csv')).html.trim().split('\n')).toHaveLength(4);
    await edit('/one/1/edit', { made: '2026-01-01T00:01', ok: '0' });
    await edit('/one/a/edit', { n: '5' });
    expect(
      await rows('select quote(n), hex(t), quote(made), ok from one where id is not null'),
    ).toEqual([
      ["'many'", '00FF', '1767225660000', 'f'],
      ['5', 'FF41', 'NULL', 'f'],
    ]);
  },
);

test.runIf(dialect === 'sqlite')(
  'a time that says more than its column keeps that when it is changed',
  async () => {
    const { edit, run, rows } = await adminOn(
      'create table one (id ID, made datetime, day date);',
      { timeZone: 'Europe/Berlin' },
    );
    await run("insert into one values (1, '2026-01-01T10:00:00Z', '2026-01-01 08:00:00')");
    await edit('/one/1/edit', { made: '2026-01-01T12:00', day: '2026-01-02T08:00' });
    expect(await rows('select made, day from one')).toEqual([
      ['2026-01-01 11:00:00Z', '2026-01-02 08:00:00'],
    ]);
  },
);

test.runIf(dialect !== 'sqlite')("a driver's settings change nothing", async () => {
  const driver = pick({
    postgres: { types: { getTypeParser: () => String } },
    mariadb: {
      decimalNumbers: true,
      timezone: '-08:00',
      supportBigNumbers: true,
      bigNumberStrings: true,
    },
  });
  const { get, edit } = await adminOn(
    pick({
      mariadb: "create table one (id ID, n decimal(25,2), made READING, size enum('s', 'm'));",
      postgres:
        "create type size as enum ('s', 'm');\ncreate table one (id ID, n decimal(25,2), made READING, size size);",
    }),
    {},
    { driver },
  );
  expect((await edit('/one/new', { size: 'xl' })).errors).toEqual({
    size: 'Choose one of the options.',
  });
  await edit('/one/new', { n: '12345678901234567890.01', made: '2026-01-01T00:30', size: 'm' });
  expect((await get('/one/-/csv')).html).toMatch(
    /1,12345678901234567890\.01,2026-01-01.00:30:00(?:\.0+)?,m/,
  );
});

test("text under NOT NULL may be '' if its rows are, or its field says so", async () => {
  const { edit, rows } = await adminOn(
    `create table one (id ID, name varchar(9) not null, seen text not null, told text not null, preset varchar(9) not null default 'x');
     insert into one (name, seen, told) values ('a', 'a', 'a'), ('b', '', 'b');`,
    { resources: { one: { fields: { told: { required: false }, preset: { required: false } } } } },
  );
  const blank = { seen: '', told: '', preset: '' };
  for (const path of ['/one/new', '/one/1/edit']) {
    expect((await edit(path, { ...blank, name: '' })).errors).toEqual({
      name: 'This field is required.',
    });
    expect((await edit(path, { ...blank, name: 'c' })).status).toBe(303);
  }
  expect(await rows("select seen, told, preset from one where name = 'c'")).toEqual([
    ['', '', ''],
    ['', '', ''],
  ]);
});

test('a default that is no date is left to the database', async () => {
  const never = pick({ postgres: 'infinity', otherwise: '0000-00-00 00:00:00' });
  const { get, submit, rows } = await adminOn(
    `create table one (id ID, made READING not null default '${never}');`,
    {},
    pick({ mysql: { session: "set sql_mode = 'STRICT_TRANS_TABLES'" }, otherwise: {} }),
  );
  const form = await get('/one/new');
  expect([form.fields.get('made'), (await submit(form)).status]).toEqual(['', 303]);
  expect(await rows(`select count(*) from one where made = '${never}'`)).toEqual([['1']]);
});

test.runIf(dialect === 'sqlite').each([
  ['4070908800000', /^\d{13}$/, Number],
  ['4070908800', /^\d{10}$/, (text) => text * 1000],
  ["'2099-01-01T00:00:00.000Z'", /^[\d-]{10}T[\d:]{8}\.000Z$/, Date.parse],
])('`default current_timestamp` is spelt like %s', async (stored, pattern, timeOf) => {
  const { edit, rows } = await adminOn(
    `create table one (id ID, made datetime not null default current_timestamp, unseen datetime default (datetime('now')));
     insert into one values (1, ${stored}, ${stored});`,
    { resources: { one: { fields: { unseen: { hidden: true } } } } },
  );
  const start = Date.now() - 1000;
  await edit('/one/new');
  const [added] = await rows('select made, unseen from one where id = 2');
  for (const text of added) {
    expect(text).toMatch(pattern);
    expect(timeOf(text)).toBeGreaterThan(start);
    expect(timeOf(text)).toBeLessThanOrEqual(Date.now());
  }
});

test('a time that the clocks show twice keeps its offset', async () => {
  const { get, edit, post } = await adminOn(
    `create table one (id ID, made MOMENT);
    insert into one (made) values ('2026-01-01 00:00:00${pick({ mariadb: '', otherwise: 'Z' })}');`,
    {
      timeZone: 'Europe/Berlin',
    },
  );
  for (const [id, hour] of [
    [2, '00'],
    [3, '01'],
  ]) {
    await post('/one/new', { made: `2026-10-25T${hour}:30:00Z` });
    await edit(`/one/${id}/edit`, { made: '2026-10-25T02:31' });
    expect((await get('/one/-/csv')).html).toMatch(new RegExp(`${id},2026-10-25.${hour}:31`));
    await post(`/one/${id}/edit`, { made: '2026-10-25T02:32' });
    expect((await get('/one/-/csv')).html).toMatch(new RegExp(`${id},2026-10-25.${hour}:32`));
  }
});

test.runIf(!isMysqlFamily)('an unknown type can be edited as text, if asked', async () => {
  const { edit, rows } = await adminOn(
    `create table one (id ID, name text, tags ${pick({ postgres: 'text[]', sqlite: 'list' })});`,
    { resources: { one: { fields: { tags: { type: 'text', readOnly: false } } } } },
  );
  await edit('/one/new', { tags: '{a}' });
  await edit('/one/1/edit', { tags: '{a,"b c"}' });
  if (dialect === 'postgres')
    expect((await edit('/one/1/edit', { name: 'x', tags: '{a' })).errors).toEqual({
      tags: 'This value is not valid.',
    });
  expect(await rows('select cast(tags as text) from one')).toEqual([['{a,"b c"}']]);
});

test.each([
  ['b', 'holds binary data'],
  ['twice', 'the database computes it'],
])('a field that cannot take input is an error to ask for: %s', async (name, why) => {
  const script =
    'create table one (id ID, n integer, b BYTES, twice integer generated always as (n * 2) stored);';
  const resources = { one: { fields: { [name]: { readOnly: false } } } };
  await expect(adminOn(script, { resources })).rejects.toThrow(why);
});

describe('keys', () => {
  async function visitEach({ get, edit, rows }, table, count) {
    const paths = (await get(`/${table}`)).links.filter(
      (link) => link.endsWith('/edit') && link.split('/').length === 5,
    );
    expect(new Set(paths).size).toBe(count);
    for (const [index, path] of paths.entries()) {
      expect((await get(path.slice(0, -5))).status, path).toBe(200);
      expect((await edit(path, { note: `n${index}` })).location).toBe(path.slice(0, -5));
    }
    expect(await rows(`select count(distinct note) from ${table}`)).toEqual([[`${count}`]]);
    expect((await edit(paths[0].replace(/edit$/, 'delete'))).status).toBe(303);
    expect(await rows(`select count(*) from ${table}`)).toEqual([[`${count - 1}`]]);
  }

  test('of any text', async () => {
    const keys = [
      'new',
      'a/b',
      '',
      '.',
      '..',
      '-',
      'edit',
      'a,b',
      '~',
      '~2F',
      '%2F',
      'a b?#',
      '\'"\\',
      'ü😀',
      'a\nb',
      '1.000',
    ];
    const client = await adminOn(
      'create table one (k varchar(20) primary key, note text);\ncreate table two (a varchar(20), b varchar(20), note text, primary key (b, a));',
    );
    await client.db
      .insertInto('one')
      .values(keys.map((k) => ({ k })))
      .execute();
    await client.db
      .insertInto('two')
      .values(keys.map((a, index) => ({ a, b: keys.at(index - 1) })))
      .execute();
    await visitEach(client, 'one', keys.length);
    await visitEach(client, 'two', keys.length);
    expect((await client.edit('/one/new', { k: 'x/new' })).location).toBe('/admin/one/x~2Fnew');
  });

  test.each([
    ['bigint', '(9007199254740992), (9007199254740993)'],
    ['READING', "('2026-01-01 00:00:00.000001'), ('2026-01-01 00:00:00.000002')"],
    ['decimal(5,2)', '(1.5), (1.25)'],
    ['BYTES', pick({ postgres: "('\\x00'), ('\\xff00')", otherwise: "(x'00'), (x'ff00')" })],
    [
      pick({ mysql: 'char(36)', otherwise: 'uuid' }),
      "('0b5c3f0e-6d3a-4c1e-9f57-2a7d8e4b6c10'), ('0b5c3f0e-6d3a-4c1e-9f57-2a7d8e4b6c11')",
    ],
  ])('of the type %s', async (type, values) => {
    const client = await adminOn(
      `create table one (k ${type} primary key, note text);\ninsert into one (k) values ${values};`,
    );
    await visitEach(client, 'one', 2);
    for (const key of ['1.5x', "'", '~00', '%E0', '9'.repeat(30), '1,2'])
      expect((await client.get(`/one/${key}`)).status, key).toBe(404);
  });

  test('a hook is given every digit of one', async () => {
    const seen = [];
    const { edit } = await adminOn(
      'create table one (k bigint primary key, note text);\ninsert into one (k) values (9007199254740993);',
      {
        resources: { one: { afterSave: ({ after }) => seen.push(`${after.k}`) } },
      },
    );
    await edit('/one/9007199254740993/edit', { note: 'x' });
    expect(seen).toEqual(['9007199254740993']);
  });

  test('of several columns, in foreign keys too', async () => {
    const { get, edit, rows } = await adminOn(
      `create table shelf (room varchar(5), n integer, name varchar(20), primary key (room, n));
       create table book (room varchar(5) not null, n integer not null, place integer not null, title text, primary key (room, n, place), foreign key (room, n) references shelf (room, n) on delete cascade);
       insert into shelf values ('a/', 1, 'Top'), ('a/', 2, 'Low');
       insert into book values ('a/', 1, 1, 'Atlas'), ('a/', 2, 1, 'Diary');`,
      { resources: { shelf: { inline: ['book'] }, book: {} } },
    );
    expect((await get('/shelf/a~2F,1')).rows).toEqual([['1', 'Atlas']]);
    expect((await get('/book/a~2F,2,1')).links).toContain('/admin/shelf/a~2F,2');
    expect(
      (await edit('/shelf/a~2F,1/edit', { 'book.0.title': 'Maps', 'book.1.place': '2' })).status,
    ).toBe(303);
    expect(
      Object.keys((await edit('/book/new', { room: 'a/', n: '3', place: '1' })).errors),
    ).toEqual(['room', 'n']);
    await edit('/shelf/a~2F,2/delete');
    expect(await rows('select * from book order by place')).toEqual([
      ['a/', '1', '1', 'Maps'],
      ['a/', '1', '2', null],
    ]);
  });
});

const ODD_NAMES = [
  'first name',
  'say "hi"',
  "it's",
  'a.b',
  'No.',
  'x',
  'x.y',
  'size [cm]',
  'back`tick',
  'select',
  '2026',
  'q',
  'sort',
  '-n',
  '_edit',
  '_was',
  'constructor',
  'größe',
  '100%',
  'why?',
];

test('names may hold spaces, quotes and dots', async () => {
  const [table, child] = ['my "odd". table/s', 'the.child'];
  const columns = ODD_NAMES.map((name) => `${quoted(name)} varchar(20) unique`).join(', ');
  const { get, submit, rows } = await adminOn(
    `create table ${quoted(table)} ("the id" ID, ${columns});
     create table ${quoted(child)} (id ID, "parent.id" integer, ${columns}, foreign key ("parent.id") references ${quoted(table)} ("the id"));`,
    {
      resources: {
        [table]: {
          list: ODD_NAMES,
          filters: ODD_NAMES,
          inline: [child],
          scope: (query) => query.where(sql`1`, '=', sql`1`),
        },
      },
    },
  );
  const path = (await get('')).links.find((link) => link.endsWith('/new'));
  const form = await submit(await get(path), { _edit: 'add:the%2echild' });
  const names = [...form.fields.keys()].filter((name) => !name.startsWith('_'));
  expect(names).toEqual(expect.arrayContaining(['first name', 'say "hi"', 'a.b', 'why?']));
  const texts = Object.fromEntries(
    names.map((name, index) => [name, `v${index % ODD_NAMES.length}`]),
  );
  const saved = await submit(form, texts);
  const aliased = ODD_NAMES.map((name, index) => `${quoted(name)} as c${index}`);
  const expected = ODD_NAMES.map((_name, index) => `v${index}`);
  expect([
    await rows(`select "the id", ${aliased} from ${quoted(table)}`),
    await rows(`select id, "parent.id", ${aliased} from ${quoted(child)}`),
  ]).toEqual([[['1', ...expected]], [['1', '1', ...expected]]]);
  expect((await submit(await get(`${saved.location}/edit`), { 'a.b': 'v3' })).status).toBe(303);

  const list = await get(path.slice(0, -4));
  const sorts = list.links.filter((link) => link.includes('sort='));
  expect(sorts).toHaveLength(ODD_NAMES.length);
  for (const link of sorts) expect((await get(`${link}&q=v7`)).rows, link).toEqual([expected]);
  for (const [index, name] of names.slice(0, ODD_NAMES.length).entries())
    expect(Object.keys((await submit(await get(path), { [name]: `v${index}` })).errors)).toEqual([
      name,
    ]);
});

test('for random schemas and rows, an untouched save leaves the database identical', async () => {
  const digits = (most) => fc.bigInt(-(10n ** BigInt(most)) + 1n, 10n ** BigInt(most) - 1n);
  const moment = fc.date({
    min: new Date('1971-01-01'),
    max: new Date('2037-01-01'),
    noInvalidDate: true,
  });
  const reading = fc
    .tuple(moment, fc.nat(999))
    .map(([date, micros]) => date.toISOString().replace('T', ' ').replace('Z', `${micros}`));
  const text = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 12 }).map((it) => it.replaceAll('\0', '')),
    fc.constantFrom('', ' ', ' a ', 'a\r\nb\n', '\r', '1.000', 'null', '{"a":1}'),
  );
  const TYPES = {
    text,
    'varchar(40)': text,
    'char(40)': text,
    bigint: digits(18).map(String),
    'decimal(24,6)': digits(18).map((whole) => `${whole}.000120`),
    'double precision': fc.double({ min: -1e300, max: 1e300, noNaN: true }).map(String),
    real: fc.integer().map((n) => `${n / 7}`),
    boolean: fc.constantFrom('0', '1'),
    date: reading.map((it) => it.slice(0, 10)),
    'time(6)': reading.map((it) => it.slice(11)),
    READING: reading,
    MOMENT: dialect === 'sqlite' ? moment.map((date) => date.toISOString()) : reading,
    json: fc.constantFrom('null', '"a"', '{"b": 1.10,\n"a": 12345678901234567890}', ' [ ] '),
    BYTES: fc.uint8Array({ maxLength: 40 }).map(Buffer.from),
  };
  const column = fc.constantFrom(...Object.keys(TYPES)).chain((type) =>
    fc.record({
      type: fc.constant(type),
      values: fc.array(fc.option(TYPES[type], { freq: 4 }), { minLength: 3, maxLength: 3 }),
    }),
  );
  const schema = fc.record({
    names: fc.shuffledSubarray(ODD_NAMES, { minLength: 8, maxLength: 8 }),
    columns: fc.array(column, { minLength: 1, maxLength: 8, size: 'max' }),
    locale: fc.constantFrom('en', 'de', 'fr', 'ar-EG'),
    timeZone: fc.constantFrom('UTC', 'America/St_Johns', 'Pacific/Chatham'),
  });

  const { db, run, rows, queries } = await database('');
  await fc.assert(
    fc.asyncProperty(schema, async ({ names, columns, locale, timeZone }) => {
      const definitions = columns
        .map(({ type }, index) => `${quoted(names[index])} ${type}`)
        .join(', ');
      for (const table of ['child', 'parent']) await run(`drop table if exists ${table}`);
      await run(`create table parent (id integer primary key, mark text, ${definitions})`);
      await run(
        `create table child (id integer primary key, up integer, ${definitions}, foreign key (up) references parent (id))`,
      );
      for (const table of ['parent', 'child'])
        for (const id of [0, 1, 2])
          await sql`insert into ${sql.id(table)} values (${sql.lit(id)}, '0', ${sql.join(columns.map(({ values }) => values[id]))})`.execute(
            db,
          );
      const exact = (name) =>
        pick({
          sqlite: `quote(${name})`,
          postgres: `${name}::text`,
          mariadb: `hex(cast(${name} as binary))`,
        });
      const selected = columns.map(
        (_column, index) => `${exact(quoted(names[index]))} as c${index}`,
      );
      const dump = () =>
        Promise.all(
          ['parent', 'child'].map((table) =>
            rows(`select id, ${selected} from ${table} order by id`),
          ),
        );
      const before = await dump();

      const admin = await createAdmin({
        db,
        auth,
        base: '/admin',
        locale,
        timeZone,
        resources: { parent: { inline: ['child'] } },
      });
      const { edit, submit } = clientOf(admin.fetch).as('ann');
      queries.length = 0;
      for (const id of [0, 1, 2]) expect((await edit(`/parent/${id}/edit`)).status).toBe(303);
      expect((await submit(await edit('/parent/0/edit', { _edit: 'refresh' }))).status).toBe(303);
      expect(queries.filter((query) => !query.startsWith('select'))).toEqual([]);
      expect((await edit('/parent/0/edit', { mark: 'changed' })).status).toBe(303);
      expect(await dump()).toEqual(before);
    }),
    fuzz(25),
  );
});
