import { randomInt } from 'node:crypto';
import { Keyv } from 'keyv';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  adminAsClerk,
  adminFor,
  flashAfter,
  isPostgres,
  isSqlite,
  saveChoice,
  targetOf,
} from '../support/admin-pages.js';
import { connect } from '../support/database-servers.js';
import { adminOn, database, isMysqlFamily, pick, SHOP } from '../support/resources.js';

const TAGS = 'select name from tag where id > 3 order by id';

describe('a write that the database skips is refused, and no hook follows it', () => {
  const NOTES = `
    create table folder (id ID, name varchar(9));
    create table note (id ID, folder_id integer, name varchar(9), foreign key (folder_id) references folder (id));
    insert into folder (name) values ('Inbox');
    insert into note (folder_id, name) values (1, 'Open'), (1, 'Locked');`;

  async function tryEveryWrite(start) {
    const calls = [];
    const hook = ({ before }) => calls.push(before?.name);
    const { edit, submit, bulk, rows } = await start({
      resources: { folder: { inline: ['note'] }, note: { afterSave: hook, afterDelete: hook } },
    });
    const pages = [
      await edit('/note/2/edit', { name: 'Typed' }),
      await edit('/note/2/delete'),
      await edit('/note/new', { name: 'Locked' }),
      await edit('/folder/1/edit', { name: 'Typed', 'note.1.name': 'Typed' }),
      await submit(await edit('/folder/1/edit', { name: 'Typed', _edit: 'remove:note.1' })),
    ];
    expect([pages.map(({ status }) => status), calls]).toEqual([[403, 403, 403, 403, 403], []]);
    expect(pages[0].html).toContain('Typed');
    expect((await submit(await bulk('note', 'delete', ['1', '2']))).status).toBe(403);
    expect([await rows('select name from folder'), await rows('select name from note')]).toEqual([
      [['Inbox']],
      [['Open'], ['Locked']],
    ]);
    expect((await edit('/note/1/edit', { name: 'Typed' })).status).toBe(303);
  }

  test.runIf(isPostgres)('by row-level security', () =>
    tryEveryWrite((options) =>
      adminAsClerk(
        `${NOTES}
        grant all on folder, note, note_id_seq to CLERK;
        alter table note enable row level security;
        create policy seeing on note for select using (true);
        create policy adding on note for insert with check (name <> 'Locked');
        create policy changing on note for update using (name <> 'Locked');
        create policy deleting on note for delete using (name <> 'Locked');`,
        options,
      ),
    ),
  );

  test.runIf(!isMysqlFamily)('by a trigger', () => {
    const triggers = Object.entries({ insert: 'new', update: 'old', delete: 'old' }).map(
      ([event, row]) =>
        `create trigger on_${event} before ${event} on note for each row when (${row}.name = 'Locked')
         ${isSqlite ? 'begin select raise(ignore); end' : 'execute function skip()'};`,
    );
    const skip =
      "create function skip() returns trigger language plpgsql as 'begin return null; end';";
    const script = [NOTES, isSqlite ? '' : skip, ...triggers].join('\n');
    return tryEveryWrite((options) => adminOn(script, options));
  });

  test.runIf(isSqlite)('by `on conflict ignore`', async () => {
    const { edit, rows } = await adminOn(`
      create table one (id ID, name text unique on conflict ignore);
      insert into one (name) values ('a'), ('b');`);
    for (const path of ['/one/new', '/one/2/edit'])
      expect((await edit(path, { name: 'a' })).errors).toEqual({
        name: 'This value is already in use.',
      });
    expect(await rows('select name from one order by id')).toEqual([['a'], ['b']]);
  });
});

describe('a page whose row was deleted, and whose id a new row took, is a conflict', () => {
  const PEOPLE = `
    create table team (id ID, name varchar(9));
    create table person (id ID, team_id integer, name varchar(9), city varchar(9), phone varchar(9), foreign key (team_id) references team (id));
    insert into team (name) values ('Otters');
    insert into person values (1, 1, 'Ann', 'Oslo', null);`;
  const call = ({ db }) => db.updateTable('person').set({ phone: 'called' }).execute();
  const resources = { team: { inline: ['person'] }, person: { actions: { call } } };

  test.each([
    ['its form', '/person/1/edit', ({ submit }, page) => submit(page, { phone: '123' })],
    ['an inline', '/team/1/edit', ({ submit }, page) => submit(page, { 'person.0.phone': '123' })],
    ['its delete page', '/person/1/delete', ({ submit }, page) => submit(page)],
    ['an action', '/person/1', ({ post }, page) => post(targetOf(page, /actions\/call/))],
  ])('%s', async (_name, path, send) => {
    const client = await adminOn(PEOPLE, { resources });
    const page = await client.get(path);
    await client.run('delete from person');
    await client.run("insert into person values (1, 1, 'Bob', 'Rome', null)");
    expect((await send(client, page)).status).toBe(409);
    expect(await client.rows('select name, phone from person')).toEqual([['Bob', null]]);
    expect((await send(client, await client.get(path))).status).toBe(303);
  });

  test('also a row that is nearly the same, if the admin deleted the first', async () => {
    const { get, edit, submit, run } = await adminOn(PEOPLE);
    const form = await get('/person/1/edit');
    await edit('/person/1/delete');
    await run("insert into person values (1, 1, 'Ann', 'Rome', null)");
    expect((await submit(form, { phone: '123' })).status).toBe(409);
  });

  test('the page that confirms a bulk delete', async () => {
    const { bulk, submit, run, rows } = await adminOn(PEOPLE);
    const page = await bulk('person', 'delete', ['1']);
    await run('delete from person');
    await run("insert into person values (1, 1, 'Bob', 'Rome', null)");
    expect((await submit(page)).status).toBe(409);
    expect(await rows('select name from person')).toEqual([['Bob']]);
  });
});

describe('after a save, the message names what someone else changed meanwhile', () => {
  const ORDERS = `
    create table product (id ID, name varchar(9));
    create table sale (id ID, name varchar(9));
    create table line (id ID, sale_id integer, product_id integer, quantity integer,
      foreign key (sale_id) references sale (id), foreign key (product_id) references product (id));
    insert into product (name) values ('Nut'), ('Bolt');
    insert into sale (name) values ('First');
    insert into line values (1, 1, 1, 5);`;

  test.each([
    ['in the row', '/line/1/edit', 'quantity'],
    ['in an inline row', '/sale/1/edit', 'line.0.quantity'],
  ])('%s', async (_name, path, field) => {
    const client = await adminOn(ORDERS, { resources: { sale: { inline: ['line'] }, line: {} } });
    const form = await client.get(path);
    await client.run('update line set product_id = 2');
    const said = await flashAfter(client, await client.submit(form, { [field]: '6' }));
    expect(said).toMatch(/Meanwhile, someone else changed: Product(?: \(Line 1\))?\.$/);
    expect(await client.rows('select product_id, quantity from line')).toEqual([['2', '6']]);
    const alone = await client.edit(path, { [field]: '7' });
    expect(await flashAfter(client, alone)).not.toMatch(/someone else/i);
  });

  test('also a new name, which does not make it another row', async () => {
    const client = await adminOn(SHOP);
    const form = await client.get('/track/1/edit');
    await client.as('bob').edit('/track/1/edit', { name: 'Uno' });
    const saved = await client.submit(form, { seconds: '61' });
    expect(await flashAfter(client, saved)).toMatch(/someone else.*Name/i);
  });

  test('but not a hidden column', async () => {
    const client = await adminOn(SHOP, {
      resources: { tag: { fields: { owner: { hidden: true } } } },
    });
    const form = await client.get('/tag/1/edit');
    await client.run("update tag set owner = 'hush'");
    expect(await flashAfter(client, await client.submit(form, { name: 'x' }))).toBe('Saved “x”.');
  });
});

describe('what is sent twice has its effect once', () => {
  const outcomes = (pages) => pages.map(({ status, location }) => `${status} ${location}`);

  test('a new row, one post after another or all at once', async () => {
    const { get, submit, rows } = await adminOn(SHOP);
    const [first, second] = [await get('/tag/new'), await get('/tag/new')];
    const inTurn = [await submit(first, { name: 'a' }), await submit(first, { name: 'a' })];
    const atOnce = await Promise.all([1, 2, 3, 4].map(() => submit(second, { name: 'a' })));
    expect(outcomes(inTurn)).toEqual(Array(2).fill('303 /admin/tag/4'));
    expect(outcomes(atOnce)).toEqual(Array(4).fill('303 /admin/tag/5'));
    expect(await rows(TAGS)).toEqual([['a'], ['a']]);
  });

  test('a new inline row, and a delete', async () => {
    const { get, submit, rows } = await adminOn(
      `create table list (id ID, name text);
       create table item (id ID, list_id integer, name text, foreign key (list_id) references list (id) on delete cascade);
       insert into list (name) values ('a'), ('b');`,
      { resources: { list: { inline: ['item'] } } },
    );
    const [form, question] = [await get('/list/1/edit'), await get('/list/2/delete')];
    for (const _time of [1, 2])
      expect(
        outcomes([await submit(form, { 'item.0.name': 'Milk' }), await submit(question)]),
      ).toEqual(['303 /admin/list/1', '303 /admin/list']);
    expect(await rows('select name from item')).toEqual([['Milk']]);
  });

  test('an edit, which does not undo a later one', async () => {
    const { get, submit, edit, rows } = await adminOn(SHOP);
    const form = await get('/tag/1/edit');
    await submit(form, { name: 'soft' });
    await edit('/tag/1/edit', { name: 'calm' });
    expect((await submit(form, { name: 'soft' })).status).toBe(303);
    expect(await rows('select name from tag where id = 1')).toEqual([['calm']]);
  });

  test.each([
    ['a row', '/tag/1', /actions\/count/, {}],
    ['ticked rows', '/tag', /-\/bulk/, { _action: 'count', _keys: '["1","2"]' }],
  ])('an action on %s', async (_name, path, pattern, fields) => {
    let runs = 0;
    const { get, post } = await adminOn(SHOP, {
      resources: { tag: { actions: { count: () => `Run ${++runs}.` } } },
    });
    const send = (page) => post(targetOf(page, pattern), fields);
    const page = await get(path);
    const sent = [...(await Promise.all([send(page), send(page)])), await send(page)];
    expect([outcomes(sent), runs]).toEqual([Array(3).fill(`303 /admin${path}`), 1]);
    await send(await get(path));
    expect(runs).toBe(2);
  });

  test('also when two admins that share a cache store get it', async () => {
    const { db, rows } = await database(SHOP);
    const engine = { cacheStore: new Keyv() };
    const [one, other] = [await adminFor(db, { engine }), await adminFor(db, { engine })];
    const form = await one.get('/tag/new');
    const sent = [await one.submit(form, { name: 'a' }), await other.submit(form, { name: 'a' })];
    expect(outcomes(sent)).toEqual(Array(2).fill('303 /admin/tag/4'));
    expect(await rows(TAGS)).toEqual([['a']]);
  });

  test('but other input, a post without a token and a refused post are not repeats', async () => {
    let isClosed = true;
    const beforeSave = ({ refuse }) => isClosed && refuse('Not now.');
    const { get, submit, post, rows } = await adminOn(SHOP, { resources: { tag: { beforeSave } } });
    const form = await get('/tag/new');
    expect((await submit(form, { name: 'a' })).status).toBe(422);
    isClosed = false;
    for (const name of ['a', 'b']) await submit(form, { name });
    for (const name of ['c', 'c']) await post('/tag/new', { name });
    expect(await rows(TAGS)).toEqual([['a'], ['b'], ['c'], ['c']]);
  });
});

describe('a value that the database would change is a message on its field', () => {
  /** Types each value into a column of its type, in a stored row and a new one. */
  async function typeEach(cases, check) {
    const { edit, rows } = await adminOn(
      `create table one (id ID, name varchar(9), ${cases.map(([type], n) => `v${n} ${type}`)});
       insert into one (name) values ('a');`,
      {},
      { session: "set sql_mode = ''" },
    );
    for (const [n, [type, text]] of cases.entries())
      for (const path of ['/one/1/edit', '/one/new']) {
        const page = await edit(path, { name: 'b', [`v${n}`]: text });
        check(expect.soft([page.status, ...Object.keys(page.errors)], `${type} ${text}`), `v${n}`);
      }
    return rows('select distinct name from one');
  }

  test('whether it would be cut, rounded or converted', async () => {
    const cases = pick({
      sqlite: [
        ['string', '00123'],
        ['string', '1e3'],
        ['uuid', '12345678901234567890123456789012'],
        ['json', '12345678901234567890123'],
        ['real', '9007199254740993'],
        ['numeric(10,2)', '123456789012'],
        ['numeric(10)', '123456789012'],
        ['decimal(10)', '1.5'],
        ['double(8,2)', '1.005'],
      ],
      postgres: [
        ['real', '16777217'],
        ['real', '0.123456789'],
        ['double precision', '9007199254740993'],
        ['numeric(5,-2)', '1234'],
        ['timestamp(0)', '2026-01-01T10:00:00.6'],
        ['time(0)', '10:00:00.6'],
        ['date', '2026-01-01T10:00'],
        ['name', 'x'.repeat(70)],
        ['interval day', '1 day 3 hours'],
        ['interval(0)', '1.6 seconds'],
      ],
      mariadb: [
        ['tinytext', 'é'.repeat(200)],
        ['varchar(9) character set latin1', 'Łódź'],
        ['varchar(9) character set utf8mb3', 'a😀'],
        ['double(8,2)', '1.005'],
        ['double(8,2)', '123456789'],
        ['float', '16777217'],
        ['decimal(5,2) unsigned', '-1'],
        ['year', '1800'],
        ["set('a', 'b')", 'a,c'],
        ['time', '900:00'],
        ['datetime', '2026-01-01T10:00:00.6'],
        ['timestamp null', '1960-01-01T10:00'],
      ],
    });
    const names = await typeEach(cases, (outcome, field) => outcome.toEqual([422, field]));
    expect(names).toEqual([['a']]);
  });

  test('but not one that it only spells in its own way', async () => {
    const cases = pick({
      sqlite: [
        ['string', '123'],
        ['real', '1.50'],
        ['numeric(10,2)', '12345678.10'],
        ['json', '{"a": 1.10}'],
      ],
      postgres: [
        ['real', '0.10'],
        ['char(5)', 'ab'],
        ['uuid', '0B5C3F0E6D3A4C1E9F572A7D8E4B6C10'],
        ['jsonb', '{"b":1,  "a":1e2}'],
        ['interval', '90 minutes'],
        ['inet', '2001:DB8:0::1'],
        ['money', '1.5'],
        ['time', '9:05'],
      ],
      mariadb: [
        ['float', '0.10'],
        ['double(8,2)', '1.1'],
        ['integer(5) zerofill', '12'],
        ["set('a', 'b')", 'b,a'],
        ['json', '{"b":1,  "a":2}'],
        ['time', '9:05'],
      ],
    });
    expect(await typeEach(cases, (outcome) => outcome.toEqual([303]))).toEqual([['b']]);
  });

  test('in an inline row too, whose parent then stays as it was', async () => {
    const [type, v] = pick({ sqlite: ['string', '007'], otherwise: ['float(10)', '16777217'] });
    const { edit, rows } = await adminOn(
      `create table one (id ID, name text);
       create table part (id ID, one_id integer, v ${type}, foreign key (one_id) references one (id));
       insert into one (name) values ('a');`,
      { resources: { one: { inline: ['part'] } } },
    );
    const page = await edit('/one/1/edit', { name: 'b', 'part.0.v': v });
    expect(Object.keys(page.errors)).toEqual(['part.0.v']);
    expect(await rows('select name from one union all select null from part')).toEqual([['a']]);
  });

  test('unless a trigger may have meant it: then the message says what was stored', async () => {
    const trigger = pick({
      sqlite:
        'create trigger loud after update on tag begin update tag set owner = upper(owner) where id = new.id; end;',
      postgres: `create function loud() returns trigger language plpgsql as 'begin new.owner = upper(new.owner); return new; end';
        create trigger loud before update on tag for each row execute function loud();`,
      mariadb:
        'create trigger loud before update on tag for each row set new.owner = upper(new.owner);',
    });
    const client = await adminOn(SHOP + trigger);
    const said = await flashAfter(client, await client.edit('/tag/1/edit', { owner: 'cy' }));
    expect(said).toBe('Saved “calm”. Owner: the database stored “CY” instead.');
  });
});

test.runIf(isMysqlFamily)(
  "a moment in the hour that the session's zone repeats is kept",
  async () => {
    // The clocks go from two hours ahead to one at 01:00 UTC.
    const change = Date.parse('2026-10-25T01:00Z') / 1000;
    const id = randomInt(1, 1e9);
    const { address, rows } = await database(
      `insert into mysql.time_zone values (${id}, 'N');
     insert into mysql.time_zone_name values ('Zone${id}', ${id});
     insert into mysql.time_zone_transition_type values (${id}, 0, 3600, 0, 'W'), (${id}, 1, 7200, 1, 'S');
     insert into mysql.time_zone_transition values (${id}, ${change - 1e7}, 1), (${id}, ${change}, 0);
     create table one (id ID, made MOMENT);
     insert into one (made) values ('2026-10-25 00:30'), ('2026-10-25 01:30');`,
      { session: "set time_zone = '+00:00'" },
    );
    const db = connect(address, {}, { connectionLimit: 1 }, `set time_zone = 'Zone${id}'`);
    onTestFinished(() => db.destroy());
    const { get, edit } = await adminFor(db);
    expect((await get('/one/-/csv')).html).toMatch(/1,2026-10-25.00:30.*2,2026-10-25.01:30/s);
    await edit('/one/2/edit', { made: '2026-10-25T01:31' });
    for (const made of ['2026-10-25T00:32', '2026-10-25T01:32']) await edit('/one/new', { made });
    const stored = await rows('select unix_timestamp(made) from one order by id');
    expect(stored.map(([seconds]) => (seconds - change) / 60)).toEqual([-30, 31, -28, 32]);
    expect((await sql`select @@time_zone as zone`.execute(db)).rows).toEqual([
      { zone: `Zone${id}` },
    ]);
  },
);

describe.runIf(isSqlite)("SQLite's times", () => {
  const NOON = Date.parse('2026-01-01T12:00Z');

  test.each([
    [NOON, `${NOON}`],
    [NOON / 1000, `${NOON / 1000}`],
    ["'2026-01-01T12:00:00.000Z'", '2026-01-01T12:00:00.000Z'],
  ])('in a column without any are spelt as in the rest of the database: %s', async (seen, text) => {
    const { edit, rows } = await adminOn(`
      create table post (id ID, "createdAt" DATETIME not null, "publishedAt" DATETIME);
      create table event (id ID, "startsAt" DATETIME);
      insert into post values (1, ${seen}, null);`);
    await edit('/post/1/edit', { publishedAt: '2026-01-01T12:00' });
    await edit('/event/new', { startsAt: '2026-01-01T12:00' });
    expect(await rows('select "publishedAt", "startsAt" from post, event')).toEqual([[text, text]]);
  });

  test('are read, filtered and changed in a column that has two spellings', async () => {
    const { get, edit } = await adminOn(`
      create table one (id ID, made datetime);
      insert into one (made) values (${NOON}), ('2026-01-02 12:00:00'), (${NOON + 2 * 86_400_000});`);
    const days = async (query = '') =>
      (await get(`/one${query}`)).rows.map(([, made]) => made.replace(/\s/g, ' '));
    expect(await days()).toEqual([1, 2, 3].map((day) => `Jan ${day}, 2026, 12:00 PM`));
    expect(await days('?made.from=2026-01-02&made.to=2026-01-03')).toHaveLength(2);
    expect((await get('/one/1/edit')).fields.get('made')).toMatch(/^2026-01-01T12:00/);
    for (const id of [1, 2]) await edit(`/one/${id}/edit`, { made: '2026-01-09T12:00' });
    expect((await days()).slice(0, 2)).toEqual(Array(2).fill('Jan 9, 2026, 12:00 PM'));
  });
});

describe('a one-to-one table, whose key is its foreign key', () => {
  const PROFILES = `
    create table member (id integer primary key, name varchar(9));
    create table profile (member_id integer primary key, motto varchar(9), foreign key (member_id) references member (id) on update cascade);
    insert into member values (1, 'Ann'), (2, 'Bob');`;

  test('needs its parent to be chosen', async () => {
    const { edit, post, rows } = await adminOn(PROFILES);
    for (const page of [
      await edit('/profile/new', { member_id: '', motto: 'Hi' }),
      await post('/profile/new', { motto: 'Hi' }),
    ])
      expect(page.errors).toEqual({ member_id: 'This field is required.' });
    await edit('/profile/new', { member_id: '2', motto: 'Hi' });
    expect(await rows('select * from profile')).toEqual([['2', 'Hi']]);
  });

  test.each([
    ['changed', 2, { 'profile.0.motto': 'New' }, [['7', 'New']]],
    [
      'added',
      1,
      { 'profile.0.motto': 'New' },
      [
        ['2', 'Old'],
        ['7', 'New'],
      ],
    ],
    ['removed', 2, { _edit: 'remove:profile.0' }, []],
  ])("has its row %s in the save that changes its parent's key", async (_how, id, changes, all) => {
    const { edit, submit, rows } = await adminOn(
      `${PROFILES}\ninsert into profile values (2, 'Old');`,
      {
        resources: { member: { inline: ['profile'], fields: { id: { readOnly: false } } } },
      },
    );
    const page = await edit(`/member/${id}/edit`, { id: '7', ...changes });
    expect((changes._edit ? await submit(page) : page).location).toBe('/admin/member/7');
    expect(await rows('select * from profile order by 1')).toEqual(all);
  });
});

describe("a row whose key is ''", () => {
  const UNITS = `
    create table unit (code varchar(5) primary key, name varchar(9));
    create table item (id ID, name varchar(9), unit_code varchar(5), foreign key (unit_code) references unit (code));
    create table item_unit (item_id integer not null, code varchar(5) not null, primary key (item_id, code),
      foreign key (item_id) references item (id), foreign key (code) references unit (code));
    insert into unit values ('', 'Piece'), ('kg', 'Kilo');
    insert into item (name, unit_code) values ('Egg', 'kg');`;

  test('can be picked, kept and given up', async () => {
    const client = await adminOn(UNITS);
    const { get, edit, rows } = client;
    for (const path of ['/item/1/edit', '/item/new'])
      await saveChoice(client, await get(path), 'unit_code', 'Piece');
    await edit('/item/1/edit', { name: 'Bun' });
    expect(await rows('select unit_code from item')).toEqual([[''], ['']]);
    expect((await get('/item')).rows[0]).toContain('Piece');
    await edit('/item/1/edit', { unit_code: '' });
    expect(await rows('select unit_code from item order by id')).toEqual([[null], ['']]);
  });

  test('can be linked by a multiple picker', async () => {
    const client = await adminOn(UNITS, { resources: { item: { inline: ['item_unit'] } } });
    await saveChoice(client, await client.get('/item/1/edit'), 'item_unit', 'Piece');
    await client.edit('/item/1/edit', { name: 'Bun' });
    expect(await client.rows('select * from item_unit')).toEqual([['1', '']]);
  });
});
