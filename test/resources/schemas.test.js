import { CamelCasePlugin } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  adminAsClerk,
  adminFor,
  isPostgres,
  isSqlite,
  many,
  optionsOf,
  saveChoice,
} from '../support/admin-pages.js';
import { connect } from '../support/database-servers.js';
import { adminOn, database, dialect, isMysqlFamily, pick, SHOP } from '../support/resources.js';

const UUID = '0b5c3f0e-6d3a-4c1e-9f57-2a7d8e4b6c10';
const UUID_TYPE = pick({ mysql: 'char(36)', otherwise: 'uuid' });

const statusesOf = async ({ get }, paths) => {
  const pages = await Promise.all(paths.map((path) => get(path)));
  return Object.fromEntries(pages.map(({ path, status }) => [path, status]));
};

const expectToOpen = async (client, ...paths) =>
  expect(await statusesOf(client, paths)).toEqual(Object.fromEntries(paths.map((it) => [it, 200])));

describe.runIf(!isSqlite)('a database user with few rights', () => {
  const offered = ({ links }) => links.filter((link) => /\/(?:new|edit|delete)\b/.test(link));

  test('who may only read is offered no change, and a post is a 403', async () => {
    const { get, post } = await adminAsClerk(`${SHOP}\ngrant select on tag to CLERK;`);
    for (const path of ['', '/tag', '/tag/1']) {
      const page = await get(path);
      expect([page.status, offered(page)]).toEqual([200, []]);
    }
    for (const path of ['/tag/new', '/tag/1/edit', '/tag/1/delete'])
      expect((await post(path, { name: 'x' })).status, path).toBe(403);
  });

  test('who may change one column is offered only that', async () => {
    const { get, edit, rows } = await adminAsClerk(
      `${SHOP}\ngrant select, update (name) on tag to CLERK;`,
    );
    expect(offered(await get('/tag/1'))).toEqual(['/admin/tag/1/edit']);
    expect((await get('/tag/1/edit')).fields.has('owner')).toBe(false);
    await edit('/tag/1/edit', { name: 'soft' });
    expect(await rows('select name from tag where id = 1')).toEqual([['soft']]);
  });

  test('who may use only some tables can work in those', async () => {
    const client = await adminAsClerk(`${SHOP}\ngrant select, update on album to CLERK;`);
    await expectToOpen(client, '/album', '/album?q=dawn', '/album/1', '/album/-/csv');
    expect((await client.get('')).links.join()).not.toMatch(/artist|track/);
    expect((await client.edit('/album/1/edit', { title: 'x' })).status).toBe(303);
  });

  test('who may read only some columns sees those, also under `scope` and `can`', async () => {
    const client = await adminAsClerk(`${SHOP}\ngrant select (id, name) on tag to CLERK;`, {
      resources: { tag: { scope: (query) => query.where('id', '<', 3), can: () => true } },
    });
    expect((await client.get('/tag?q=l')).rows).toEqual([
      ['1', 'calm'],
      ['2', 'loud'],
    ]);
  });

  test.runIf(isPostgres)('who may delete but not update can delete', async () => {
    const { edit } = await adminAsClerk(`${SHOP}\ngrant select, delete on track to CLERK;`);
    expect((await edit('/track/1/delete')).status).toBe(303);
  });

  test.runIf(isPostgres)('gets a 403 for a right that is taken away later', async () => {
    const { get, submit, run, rows } = await adminAsClerk(`${SHOP}\ngrant all on tag to public;`);
    const form = await get('/tag/1/edit');
    await run('revoke update on tag from public');
    const page = await submit(form, { name: 'Typed' });
    expect([page.status, page.html]).toEqual([403, expect.stringContaining('Typed')]);
    await run('revoke select on tag from public');
    expect((await get('/tag')).status).toBe(403);
    expect(await rows('select name from tag where id = 1')).toEqual([['calm']]);
  });
});

describe('while the admin runs', () => {
  test.each([
    ['dropped', 'drop column owner', ['1', 'calm']],
    ['renamed', 'rename column owner to keeper', ['1', 'calm', 'ann']],
  ])('a column is %s, and its pages follow', async (_how, change, first) => {
    for (const path of ['/tag', '/tag/1/edit', '/tag/-/csv']) {
      const { db, run } = await database(`create table tag (id ID, name text, owner text);
        insert into tag (name, owner) values ('calm', 'ann');`);
      const { get, edit } = await adminFor(db);
      await run(`alter table tag ${change}`);
      const page = await get(path);
      expect([path, page.status, page.html]).toEqual([path, 200, expect.stringContaining('calm')]);
      expect((await get('/tag')).rows).toEqual([first]);
      expect((await edit('/tag/1/edit', { name: 'soft' })).status).toBe(303);
    }
  });

  test.each(['/tag/1/edit', '/tag/new'])(
    'a column is renamed under an open form, which is a conflict with its input: %s',
    async (path) => {
      const { db, run, rows } = await database(SHOP);
      const { get, submit } = await adminFor(db);
      const form = await get(path);
      await run('alter table tag rename column owner to keeper');
      const page = await submit(form, { name: 'Typed', owner: 'Lost' });
      expect([page.status, page.html]).toEqual([409, expect.stringContaining('Typed')]);
      expect(await rows("select id from tag where name = 'Typed'")).toEqual([]);
    },
  );

  test('a column that the options hide is renamed, and is not shown by that', async () => {
    const { db, run } = await database(SHOP);
    const { get } = await adminFor(db, {
      resources: { tag: { fields: { owner: { hidden: true } } } },
    });
    await run('alter table tag rename column owner to keeper');
    for (const path of ['/tag/2', '/tag/2/edit', '/tag']) {
      const { status, text } = await get(path);
      expect(status).toBe(200);
      expect(text).not.toContain('bob');
    }
  });

  test.runIf(!isSqlite)(
    'a required column is added, and the form comes to ask for it',
    async () => {
      const { db, run } = await database('create table one (id ID, name text);');
      const { edit } = await adminFor(db);
      await run('alter table one add extra varchar(5) not null');
      const page = await edit('/one/new', { name: 'Typed' });
      expect([page.fields.get('name'), page.errors.name]).toEqual(['Typed', undefined]);
      expect((await edit('/one/new', { name: 'Typed', extra: 'x' })).status).toBe(303);
    },
  );

  const WIDENING = pick({
    postgres: [
      "create type mood as enum ('a');\ncreate table one (id ID, n integer, word varchar(2) not null, mood mood);",
      'alter table one alter n type decimal(9,2), alter word type varchar(9)',
      "alter type mood add value 'b'",
    ],
    mariadb: [
      "create table one (id ID, n integer, word varchar(2) not null, mood enum('a'));",
      "alter table one modify n decimal(9,2), modify word varchar(9), modify mood enum('a', 'b')",
    ],
    sqlite: [
      "create table one (id ID, n integer, word varchar(2) not null, mood text check (mood in ('a')));",
      'drop table one',
      "create table one (id ID, n decimal(9,2), word varchar(9), mood text check (mood in ('a', 'b')))",
    ],
  });

  async function widened() {
    const [script, ...migration] = WIDENING;
    const { db, run, rows } = await database(script);
    const client = await adminFor(db);
    for (const statement of migration) await run(statement);
    return { ...client, rows };
  }

  test('columns are widened, and no value is refused by their old rules', async () => {
    const { post, rows } = await widened();
    expect((await post('/one/new', { n: '1.25', word: 'longer', mood: 'b' })).status).toBe(303);
    expect(await rows('select n, word, mood from one')).toEqual([['1.25', 'longer', 'b']]);
    expect((await post('/one/new', { word: 'x', mood: 'c' })).status).toBe(422);
  });

  test('a choice is added, and is offered a minute later', async () => {
    const { get } = await widened();
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
    onTestFinished(() => vi.useRealTimers());
    const choices = async () => Object.values(optionsOf(await get('/one/new'), 'mood'));
    await expect.poll(choices, { timeout: 20_000 }).toContain('b');
  });

  test('a table is dropped, and the others go on', async () => {
    const { db, run } = await database(SHOP);
    const client = await adminFor(db);
    await run('drop table track');
    await expectToOpen(client, '/album/1', '/album/2/delete');
    expect((await client.get('/track')).status).toBe(404);
  });
});

describe("what cannot be read gives the database's message", () => {
  test.runIf(isPostgres)('a materialized view, until it is filled', async () => {
    const { db, run } = await database(
      'create materialized view late as select 7 as n with no data;',
    );
    const { get } = await adminFor(db);
    for (const path of ['/late', '/late/-/csv']) {
      const page = await get(path);
      expect([page.status, page.text]).toEqual([
        503,
        expect.stringContaining('not been populated'),
      ]);
    }
    await run('refresh materialized view late');
    expect((await get('/late')).rows).toEqual([['7']]);
  });

  test('a view that fails on one row of 3,000, whose download fails too', async () => {
    const [failing, message] = pick({
      sqlite: ["json(iif(id = 2900, '{', '1'))", 'malformed JSON'],
      postgres: ['1 / (id - 2900)', 'division by zero'],
      mariadb: ['exp(if(id = 2900, id, 0))', 'out of range'],
    });
    const { db } = await database(`
      create table one (id integer primary key);
      insert into one values ${many(3000, (n) => n)};
      create view frail as select id, ${failing} as n from one;`);
    const { get } = await adminFor(db);
    const page = await get('/frail?sort=n');
    expect([page.status, page.text]).toEqual([503, expect.stringContaining(message)]);
    expect([503, 'broken off']).toContain(
      await get('/frail/-/csv').then(
        ({ status }) => status,
        () => 'broken off',
      ),
    );
  });
});

describe.runIf(isSqlite)('a file from an app with its own', () => {
  /** Has the file name a collation and a function that only the app knows. */
  async function adminOnFile(script) {
    const { address } = await database(`${script}
      create table plain (id ID, name text);
      insert into plain (name) values ('Fine');
      pragma writable_schema = on;
      update sqlite_master set sql = replace(replace(sql, 'nocase', 'LOCALIZED'), 'upper(', 'shout(');`);
    const db = connect(address);
    onTestFinished(() => db.destroy());
    const client = await adminFor(db);
    expect((await client.edit('/plain/1/edit', { name: 'Finer' })).status).toBe(303);
    return client;
  }

  test('collation can be listed, searched, sorted and changed', async () => {
    const client = await adminOnFile(`
      create table contact (id ID, name text collate nocase);
      create table call (id ID, contact_id integer references contact);
      insert into contact (name) values ('Bob'), ('Ann');
      insert into call values (1, 1);`);
    await expectToOpen(client, '/contact?q=a', '/call?sort=contact_id', '/call/1/edit');
    expect((await client.get('/contact?sort=name')).rows.map(([, it]) => it)).toEqual([
      'Ann',
      'Bob',
    ]);
    await saveChoice(client, await client.get('/call/1/edit'), 'contact_id', 'Ann');
    expect((await client.edit('/contact/1/edit', { name: 'Cy' })).status).toBe(303);
  });

  test('collation in an index can be read, and says why it cannot be changed', async () => {
    const client = await adminOnFile(`
      create table contact (id ID, name text collate nocase unique);
      insert into contact (name) values ('Bob');`);
    await expectToOpen(client, '/contact', '/contact?sort=name', '/contact/1');
    const page = await client.post('/contact/1/edit', { name: 'Typed' });
    expect(page.status).toBe(503);
    expect(page.text).toContain('LOCALIZED');
  });

  test('function in a generated column shows the other columns, and says so', async () => {
    const { get, warned } = await adminOnFile(`
      create table contact (id ID, name text, loud text as (upper(name)), stamp datetime as (upper(name)));
      insert into contact (name) values ('Bob');`);
    for (const path of ['/contact', '/contact/1', '/contact/-/csv'])
      expect((await get(path)).html, path).toContain('Bob');
    expect(warned.join()).toMatch(/contact.*shout/s);
  });

  test('function in a view says that the view is left out', async () => {
    const { warned } = await adminOnFile(
      'create view loud as select upper(name) as name from plain;',
    );
    expect(warned.join()).toMatch(/loud.*shout/s);
  });

  test('function in a trigger says why a row cannot be saved', async () => {
    const { edit } = await adminOnFile(`
      create table contact (id ID, name text);
      create trigger loud after insert on contact begin select upper(new.name); end;`);
    const page = await edit('/contact/new', { name: 'Typed' });
    expect(page.status).toBe(503);
    expect([page.text, page.fields.get('name')]).toEqual([
      expect.stringContaining('shout'),
      'Typed',
    ]);
  });
});

describe('a table without a primary key', () => {
  const LOG = `${SHOP}
    create table play (album_id integer, place varchar(9), times integer, foreign key (album_id) references album (id));
    insert into play values (1, 'Oslo', 1), (1, 'Oslo', 1), (1, 'Rome', 3);`;
  const PLAYS = 'select place, times from play order by 1, 2';

  test('is read-only until the program names a key', async () => {
    const { get, post } = await adminOn(LOG);
    expect((await get('/play')).links.join()).not.toMatch(/play\/(?:new|\d)/);
    expect((await post('/play/new', { place: 'x' })).status).toBe(403);
  });

  test.runIf(isSqlite)('is edited by its rowid, one of two equal rows at a time', async () => {
    const { edit, rows } = await adminOn(LOG, { resources: { play: { key: ['rowid'] } } });
    await edit('/play/2/edit', { times: '2' });
    expect((await edit('/play/new', { place: 'Bern' })).location).toBe('/admin/play/4');
    await edit('/play/3/delete');
    expect(await rows(PLAYS)).toEqual([
      ['Bern', null],
      ['Oslo', '1'],
      ['Oslo', '2'],
    ]);
  });

  test.runIf(isSqlite)('is edited as an inline', async () => {
    const { edit, submit, rows } = await adminOn(LOG, {
      resources: { album: { inline: ['play'] } },
    });
    await submit(await edit('/album/1/edit', { 'play.1.times': '2', _edit: 'remove:play.2' }));
    expect(await rows(PLAYS)).toEqual([
      ['Oslo', '1'],
      ['Oslo', '2'],
    ]);
  });

  test('is edited by the columns of `key`, but not where they fit two rows', async () => {
    const { edit, post, rows } = await adminOn(LOG, {
      resources: { play: { key: ['album_id', 'place'] } },
    });
    await edit('/play/1,Rome/edit', { times: '4' });
    for (const path of ['/play/1,Oslo/edit', '/play/1,Oslo/delete'])
      expect((await post(path, { times: '9' })).status).toBe(409);
    expect(await rows(PLAYS)).toEqual([
      ['Oslo', '1'],
      ['Oslo', '1'],
      ['Rome', '4'],
    ]);
  });
});

describe.runIf(isPostgres)('in PostgreSQL', () => {
  const DOMAINS = `
    create domain amount as numeric(5,2) check (value >= 0);
    create domain price as amount not null default 1;
    create domain word as varchar(3);
    create domain code as word;`;

  test("a domain over a domain has its base type's field and limits", async () => {
    const { get, edit, rows } = await adminOn(
      `${DOMAINS}\ncreate table one (id ID, n price, c code);`,
    );
    expect((await get('/one/new')).fields.get('n')).toBe('1.00');
    expect((await edit('/one/new', { n: '1.005', c: 'long' })).errors).toEqual({
      n: 'Enter at most 2 decimal places.',
      c: 'Enter at most 3 characters.',
    });
    await edit('/one/new', { n: '2.5', c: 'abc' });
    expect(await rows('select n, c from one')).toEqual([['2.50', 'abc']]);
  });

  const PARTS = `(id integer, region text, code text, name text, at time, primary key (id, region), unique (region, code)) partition by list (region);
    create table one_a partition of one for values in ('a');
    insert into one values (1, 'a', 'x')`;

  test.each([
    ["a domain's check", '(id ID, name text, at time, n amount)', { n: '-1' }, ['n']],
    ["an inner domain's check", '(id ID, name text, at time, n price)', { n: '-1' }, ['n']],
    [
      'a deferred unique',
      "(id ID, name text, at time, code text unique deferrable initially deferred);\ninsert into one (code) values ('x')",
      { code: 'x' },
      ['code'],
    ],
    ["a partition's unique", PARTS, { id: '2', region: 'a', code: 'x' }, ['region', 'code']],
    ["a partition's key", PARTS, { id: '1', region: 'a', code: 'y' }, ['id', 'region']],
    ['a missing partition', PARTS, { id: '2', region: 'b', code: 'y' }, ['region']],
    [
      'an exclusion',
      '(id ID, name text, at time, low integer, high integer, exclude using gist (int4range(low, high) with &&));\ninsert into one (low, high) values (1, 9)',
      { low: '2', high: '3' },
      ['low', 'high'],
    ],
  ])('%s is a message on its own fields', async (_name, definition, changes, fields) => {
    const { edit } = await adminOn(`${DOMAINS}\ncreate table one ${definition};`);
    const page = await edit('/one/new', { name: 'x', at: '10:00', ...changes });
    expect([page.status, Object.keys(page.errors)]).toEqual([422, fields]);
  });
});

describe('a join table is a multiple picker', () => {
  const FOREIGN = 'foreign key (a) references album (id), foreign key (b) references tag (id)';

  test.each([
    ['with a unique index for a key', `a integer not null, b integer not null, unique (a, b)`],
    ['with no key at all', 'a integer, b integer'],
    [
      'with a time that the database fills',
      'a integer, b integer, created_at READING not null default current_timestamp(6), primary key (a, b)',
    ],
    [
      'with an id, and times that an ORM fills',
      'id ID, a integer, b integer, created_at READING not null, updated_at READING not null',
    ],
  ])('%s', async (_name, columns) => {
    const client = await adminOn(
      `${SHOP}\ncreate table "_AlbumToTag" (${isSqlite ? columns.replace('(6)', '') : columns}, ${FOREIGN});`,
      { resources: { album: { inline: ['_AlbumToTag'] } } },
    );
    const { get, edit, rows } = client;
    const form = await get('/album/3/edit');
    const [, name] = /<select[^>]* name="([^"]*AlbumToTag)"/.exec(form.html) ?? [];
    await saveChoice(client, form, name, 'calm');
    expect(await rows('select a, b from "_AlbumToTag"')).toEqual([['3', '1']]);
    await edit('/album/3/edit', { [name]: ['2', '3'] });
    expect(await rows('select a, b from "_AlbumToTag" order by b')).toEqual([
      ['3', '2'],
      ['3', '3'],
    ]);
    expect((await edit('/album/3/delete')).status).toBe(303);
  });
});

describe('a foreign key of several columns', () => {
  const SHELVES = `
    create table shelf (room varchar(5), n integer, name varchar(9), primary key (room, n));
    create table book (id ID, title varchar(9), room varchar(5), n integer, foreign key (room, n) references shelf (room, n));
    insert into shelf values ('a,b', 1, 'Top'), ('a,b', 2, 'Low'), ('c', 1, 'Far');
    insert into book (title, room, n) values ('Atlas', 'a,b', 1);`;
  const PLACES = 'select room, n from book order by id';

  test('is one picker, which sets, keeps and clears them all', async () => {
    const client = await adminOn(SHELVES);
    const { get, edit, rows } = client;
    const form = await get('/book/1/edit');
    expect([form.fields.get('room'), form.fields.has('n')]).toEqual([
      optionsOf(form, 'room').Top,
      false,
    ]);
    await saveChoice(client, form, 'room', 'Low');
    await saveChoice(client, await get('/book/new'), 'room', 'Far');
    await edit('/book/1/edit', { title: 'Maps' });
    expect(await rows(PLACES)).toEqual([
      ['a,b', '2'],
      ['c', '1'],
    ]);
    await edit('/book/1/edit', { room: '' });
    expect((await rows(PLACES))[0]).toEqual([null, null]);
  });

  test("is filled in by its parent's Add button, or by a post of each column", async () => {
    const { get, edit, post, rows } = await adminOn(SHELVES);
    await edit((await get('/shelf/c,1')).links.find((link) => link.includes('/book/new')));
    await post('/book/1/edit', { room: 'a,b', n: '2' });
    expect(await rows(PLACES)).toEqual([
      ['a,b', '2'],
      ['c', '1'],
    ]);
  });

  test('that someone else changed is a conflict, and never a mixture of both', async () => {
    const client = await adminOn(SHELVES);
    const { get, run, rows } = client;
    const form = await get('/book/1/edit');
    await run('update book set n = 2');
    expect((await saveChoice(client, form, 'room', 'Far')).status).toBe(409);
    expect(await rows(PLACES)).toEqual([['a,b', '2']]);
  });
});

describe('what an ORM keeps', () => {
  test.runIf(isSqlite)('in integers is shown and typed as flags and times', async () => {
    const noon = Date.parse('2026-01-01T12:00Z');
    const { get, edit, rows } = await adminOn(`
      create table task (id ID, done integer default false not null, created_at integer, "dueAt" bigint, views integer default 0);
      insert into task values (1, 1, ${noon / 1000}, ${noon}, ${noon});`);
    const time = expect.stringMatching(/^Jan 1, 2026, 12:00\sPM$/);
    expect((await get('/task')).rows).toEqual([['1', 'Yes', time, time, `${noon}`]]);
    await edit('/task/1/edit', {
      done: [],
      created_at: '2026-01-01T12:01',
      dueAt: '2026-01-01T12:01',
    });
    expect(await rows('select done, created_at, "dueAt" from task')).toEqual([
      ['0', `${noon / 1000 + 60}`, `${noon + 60_000}`],
    ]);
  });

  test.each([
    [UUID_TYPE, 'created_at', 'updated_at'],
    ['varchar(36)', 'createdAt', 'updatedAt'],
  ])(
    'filled by itself is offered ready-made: an id of %s, %s and %s',
    async (type, made, changed) => {
      const { get, submit, rows } = await adminOn(
        `create table one (id ${type} primary key, name text, "${made}" READING not null, "${changed}" READING not null, born READING not null);`,
      );
      const today = () => new Date().toISOString().slice(0, 10);
      const days = [today()];
      for (const form of [await get('/one/new'), await get('/one/new')]) {
        expect(Object.keys((await submit(form)).errors)).toEqual(['born']);
        expect([...days, today()]).toContain(form.fields.get(changed).slice(0, 10));
        expect((await submit(form, { born: '2000-01-01T00:00' })).status).toBe(303);
      }
      expect(await rows('select count(distinct id) from one')).toEqual([['2']]);
    },
  );
});

describe.runIf(isMysqlFamily)('in MySQL and MariaDB', () => {
  test('an invisible column is like any other, also for `scope` and `can`', async () => {
    const scope = (query) => query.where('owner', '=', 'ann');
    const can = (_user, _action, row) => !row || row.owner === 'ann';
    const client = await adminOn(
      `create table one (id integer auto_increment invisible primary key, name text, owner varchar(9) invisible);
       insert into one (name, owner) values ${many(30, (n) => `'No ${n}', 'ann'`)}, ('Other', 'bob');`,
      { resources: { one: { scope, can } } },
    );
    expect((await client.get('/one?q=ann')).text).toContain('1–25 of 30');
    expect((await client.edit('/one/1/edit', { name: 'x' })).status).toBe(303);
    expect((await client.get('/one/-/csv')).html).toContain('1,x,ann');
  });

  test('a check that lists values gives choices', async () => {
    const { get, edit, rows } = await adminOn(
      "create table one (id ID, size varchar(9) not null, check (size in ('small', 'it''s', 'groß')));",
    );
    const choices = Object.values(optionsOf(await get('/one/new'), 'size')).filter(Boolean);
    expect(choices).toEqual(['small', "it's", 'groß']);
    await edit('/one/new', { size: "it's" });
    expect(await rows('select size from one')).toEqual([["it's"]]);
  });

  test
    .runIf(dialect === 'mariadb')
    .each([
      '',
      ', since timestamp(6) generated always as row start, upto timestamp(6) generated always as row end, period for system_time (since, upto)',
    ])('a system-versioned table can be changed (%#)', async (period) => {
    const { edit, rows } = await adminOn(
      `create table one (id ID, name varchar(9) unique${period}) with system versioning;`,
    );
    expect((await edit('/one/new', { name: 'a' })).location).toBe('/admin/one/1');
    expect((await edit('/one/new', { name: 'a' })).errors).toEqual({
      name: 'This value is already in use.',
    });
    await edit('/one/1/edit', { name: 'b' });
    expect((await edit('/one/1/delete')).status).toBe(303);
    expect(await rows('select name from one for system_time all order by 1')).toEqual([
      ['a'],
      ['b'],
    ]);
  });
});

describe('a scope', () => {
  test.each([
    [{}, 'order_line', 'id', 'owner_name'],
    [{ upperCase: true }, 'ORDER_LINE', 'ID', 'OWNER_NAME'],
  ])('works beside `can` under CamelCasePlugin(%j)', async (options, table, id, owner) => {
    const orderLine = {
      scope: (query, user) => query.where('ownerName', '=', user),
      can: (user, _action, row) => !row || row.ownerName === user,
    };
    const { get, edit } = await adminOn(
      `create table "${table}" ("${id}" ID, "${owner}" varchar(9));
       insert into "${table}" ("${owner}") values ('ann'), ('bob');`,
      { resources: { orderLine } },
      { kysely: { plugins: [new CamelCasePlugin(options)] } },
    );
    expect((await get('/orderLine')).rows).toEqual([['1', 'ann']]);
    expect((await edit('/orderLine/1/edit', { ownerName: 'bob' })).status).toBe(403);
    expect((await edit('/orderLine/1/delete')).status).toBe(303);
  });

  test('with a join gives each row of a view with JSON once', async () => {
    const scope = (query) => query.innerJoin('track', 'track.album_id', 'summary.id');
    const { get } = await adminOn(
      `${SHOP}\ncreate view summary as select id, title, ${pick({ postgres: 'json_build_array', otherwise: 'json_array' })}(id) as data from album;`,
      { resources: { summary: { scope } } },
    );
    expect((await get('/summary?sort=id')).rows).toEqual([
      ['1', 'Dawn', '[1]'],
      ['2', '100% Noon', '[2]'],
    ]);
    expect((await get('/summary/-/csv')).html.match(/Dawn/g)).toHaveLength(1);
  });
});

test.each(['name varchar(9)', 'first_name varchar(9), last_name varchar(9)'])(
  'people with a blank %s are named and found by their username or email',
  async (names) => {
    const { get, edit } = await adminOn(`
      create table person (id ID, ${names.replaceAll(')', ") not null default ''")}, username varchar(9), email varchar(20));
      create table post (id ID, person_id integer, foreign key (person_id) references person (id));
      insert into person (username, email) values ('otter', 'ann@example.com'), (null, 'bob@example.com');
      insert into post (person_id) values (1), (2);`);
    expect((await get('/post')).rows.map(([, name]) => name)).toEqual(['otter', 'bob@example.com']);
    expect((await get('/post?q=otter')).rows).toHaveLength(1);
    for (const text of ['otter', 'ann@']) {
      const found = await edit('/post/new', { '_search:person_id': text });
      expect(Object.values(optionsOf(found, 'person_id')).filter(Boolean), text).toEqual(['1']);
    }
  },
);

test.each([
  ['a key', '/device'],
  ['a plain column', '/sale'],
  ['a foreign key to a row without a title', '/repair'],
])('a uuid that the list shows is found: %s', async (_name, path) => {
  const { get } = await adminOn(`
    create table device (id ${UUID_TYPE} primary key, name text);
    create table sale (id ID, name text, receipt ${UUID_TYPE});
    create table repair (id ID, device_id ${UUID_TYPE}, foreign key (device_id) references device (id));
    insert into device (id) values ('${UUID}');
    insert into sale (receipt) values ('${UUID}'), (null);
    insert into repair (device_id) values ('${UUID}'), (null);`);
  expect((await get(path)).text).toContain(UUID);
  for (const text of [UUID, UUID.toUpperCase()])
    expect((await get(`${path}?q=${text}`)).rows).toHaveLength(1);
});

test.each([{}, { help: 'When it began' }, { type: 'datetime-local' }])(
  'a moment names its zone, in a field with %j and on its page',
  async (made) => {
    const { get } = await adminOn(
      `create table one (id ID, made MOMENT);
       insert into one (made) values ('2026-01-01 10:00:00${isMysqlFamily ? '' : 'Z'}');`,
      { timeZone: 'Europe/Berlin', resources: { one: { fields: { made } } } },
    );
    for (const path of ['/one/new', '/one/1/edit', '/one/1'])
      expect((await get(path)).text, path).toMatch(/Europe\/Berlin|GMT\+1|CET/);
  },
);

test.each([
  ['decimal(30,0)', `1${'0'.repeat(29)}`, `100${'.000'.repeat(9)}`],
  ['decimal(30,10)', '0.0000000001', '0,0000000001'],
  ...(isSqlite ? [] : [['decimal(31,30)', `0.${'123'.repeat(10)}`, `0,${'123'.repeat(10)}`]]),
])('a long %s is shown with every digit', async (type, stored, shown) => {
  const { get } = await adminOn(
    `create table one (id ID, n ${type});\ninsert into one (n) values (${stored});`,
    { locale: 'de' },
  );
  expect((await get('/one')).rows).toEqual([['1', shown]]);
  expect((await get('/one/1/edit')).fields.get('n')).toBe(stored.replace('.', ','));
  expect((await get('/one/-/csv')).html).toContain(`1,${stored}`);
});

describe('large values and many requests', () => {
  const LONG = pick({ mariadb: 'longtext', otherwise: 'text' });
  const textOf = (length) =>
    pick({ sqlite: `printf('%.${length}c', 'x')`, otherwise: `repeat('x', ${length})` });

  test.each([
    ['a hook', { afterSave() {} }],
    ['an action', { actions: { touch() {} } }],
  ])('a list with %s does not read the columns that it leaves out', async (_name, options) => {
    const { get, queries } = await adminOn(
      "create table one (id ID, name text, scan BYTES);\ninsert into one (name) values ('a');",
      { resources: { one: { list: ['name'], ...options } } },
    );
    queries.length = 0;
    for (const path of ['/one', '/one/-/csv']) expect((await get(path)).status).toBe(200);
    expect(queries.filter((query) => /name/.test(query))).not.toEqual([]);
    expect(queries.filter((query) => /scan|\.\*|select \*/.test(query))).toEqual([]);
  });

  test('a row with a text of 20 MB can have its name changed', async () => {
    // MariaDB makes no value above its packet size of 16 MB.
    const size = dialect === 'mariadb' ? 12_000_000 : 20_000_000;
    const { edit, rows } = await adminOn(`
      create table one (id ID, name text, body ${LONG});
      insert into one (name, body) values ('a', ${textOf(size)});`);
    expect((await edit('/one/1/edit', { name: 'b' })).status).toBe(303);
    expect(await rows('select name, length(body) from one')).toEqual([['b', `${size}`]]);
  });

  test.each([
    [60, 5000],
    [4, 200_000],
  ])('a form with %i inline texts of %i letters stays under 100 kB', async (count, length) => {
    const { get, submit, rows } = await adminOn(
      `create table book (id ID, name text);
       create table page (id ID, book_id integer, body ${LONG}, foreign key (book_id) references book (id));
       insert into book (name) values ('a');
       insert into page (book_id, body) values ${many(count, () => `1, ${textOf(length)}`)};`,
      { resources: { book: { inline: ['page'] } } },
    );
    const form = await get('/book/1/edit');
    expect(form.html.length).toBeLessThan(100_000);
    expect((await submit(form, { name: 'b' })).status).toBe(303);
    expect(await rows(`select count(*) from page where length(body) = ${length}`)).toEqual([
      [`${count}`],
    ]);
  });

  test('fifty actions on one row all run, though `can` waits', async () => {
    const add = ({ db, rows: [{ id, seconds }] }) =>
      db
        .updateTable('track')
        .set({ seconds: seconds + 1 })
        .where('id', '=', id)
        .execute();
    const { post, rows } = await adminOn(SHOP, ({ db }) => ({
      resources: {
        track: {
          actions: { add },
          can: () => db.selectFrom('tag').select('id').executeTakeFirst(),
        },
      },
    }));
    await Promise.all(Array.from({ length: 50 }, () => post('/track/1/actions/add')));
    expect(await rows('select seconds from track where id = 1')).toEqual([['110']]);
  });

  test('related rows are counted only if they fill more than a page', async () => {
    const { get, run, queries } = await adminOn(SHOP);
    queries.length = 0;
    expect((await get('/album/1')).text).toContain('Two');
    expect(queries.filter((query) => /count\(/.test(query))).toEqual([]);
    await run(`insert into track (album_id, name) values ${many(20, (n) => `1, 'No ${n}'`)}`);
    expect((await get('/album/1')).text).toContain('1–10 of 22');
  });
});

describe.runIf(isPostgres)('a table that others inherit from', () => {
  const PAYMENTS = `create table payment (id ID, amount integer);
    create table payment_old () inherits (payment);`;

  test('takes a new row that a rule sends on', async () => {
    const { edit, rows } = await adminOn(`${PAYMENTS}
      create rule old as on insert to payment where new.amount < 0 do instead insert into payment_old values (new.id, new.amount);`);
    for (const amount of ['5', '-5'])
      expect((await edit('/payment/new', { amount })).status).toBe(303);
    expect(await rows('select tableoid::regclass::text, amount from payment order by id')).toEqual([
      ['payment', '5'],
      ['payment_old', '-5'],
    ]);
  });

  test('says so where two rows have one key', async () => {
    const { get } = await adminOn(`${PAYMENTS}
      insert into payment values (1, 5);
      insert into payment_old values (1, 6);`);
    const page = await get('/payment/1/edit');
    expect([page.status, page.text]).toEqual([409, expect.stringContaining('the same key')]);
  });
});

test('a join table may have a last_update, and a column named like its table is the title', async () => {
  const { get } = await adminOn(
    `create table film (id ID, name varchar(9));
     create table city (id ID, city varchar(9), size integer);
     create table film_city (film_id integer, city_id integer, last_update READING not null default '2026-01-01 00:00:00',
       primary key (film_id, city_id), foreign key (film_id) references film (id), foreign key (city_id) references city (id));
     insert into film values (1, 'Up');
     insert into city values (1, 'Oslo', 1);
     insert into film_city (film_id, city_id) values (1, 1);`,
    { resources: { film: { inline: ['film_city'] } } },
  );
  expect(optionsOf(await get('/film/1/edit'), 'film_city')).toEqual({ Oslo: '1' });
});

test('a view with a `key` has pages for its rows, and stays read-only', async () => {
  const { get, post } = await adminOn(`${SHOP}\ncreate view named as select id, name from tag;`, {
    resources: { named: { key: ['id'] } },
  });
  expect((await get('/named/2')).text).toContain('loud');
  for (const path of ['new', '2/edit', '2/delete'])
    expect((await post(`/named/${path}`, { name: 'x' })).status).toBe(403);
});

test('a form says if a row must point to a table that the user may not list', async () => {
  const { get } = await adminOn(SHOP, { can: (_user, _action, table) => table !== 'album' });
  expect((await get('/track/new')).text).toContain(
    'Album: A new row needs this, but you may not list',
  );
});

test('a delete page says that rows out of scope lose their link', async () => {
  const { get } = await adminOn(
    `create table org (id ID);
     create table note (id ID, org_id integer, foreign key (org_id) references org (id) on delete set null);
     insert into org values (1);
     insert into note values (1, 1);`,
    { resources: { org: {}, note: { scope: (query) => query.where('id', '=', 2) } } },
  );
  expect((await get('/org/1/delete')).text).toContain(
    'lose their link to it Rows that you cannot see',
  );
});

test.runIf(isMysqlFamily)(
  'a float has all its digits, and a flag that is no 0 or 1 shows its number',
  async () => {
    const { get, edit } = await adminOn(`create table one (id ID, n float, level tinyint(1));
    insert into one (n, level) values (12345.67, 5);`);
    expect((await edit('/one/new', { n: '1234567' })).status).toBe(303);
    expect((await get('/one')).rows).toEqual([
      ['1', '12,345.67', 'Yes (5)'],
      ['2', '1,234,567', ''],
    ]);
  },
);

test('a key of single precision finds its row', async () => {
  const type = pick({ mariadb: 'float', otherwise: 'real' });
  const { get, edit, rows } = await adminOn(
    `create table one (k ${type} primary key, name text);
    insert into one values (0.1, 'a'), (1e-7, 'b'), (0.5, 'c');`,
    { resources: { one: { filters: ['k'] } } },
  );
  for (const link of (await get('/one')).links.filter((it) => it.endsWith('/edit')))
    expect((await edit(link, { name: 'found' })).status).toBe(303);
  expect(await rows('select name from one')).toEqual([['found'], ['found'], ['found']]);
  expect((await get('/one?k.from=0.1&k.to=0.1')).rows).toEqual([['0.1', 'found']]);
});

test.runIf(!isSqlite)('a binary key takes text, and hexadecimal digits', async () => {
  const { get, edit } = await adminOn('create table one (n integer, k BYTES, primary key (n, k));');
  for (const k of ['ab', '0x6163'])
    expect((await edit('/one/new', { n: '5', k })).status).toBe(303);
  expect((await get('/one')).rows.map(([, k]) => k)).toEqual(['0x6162', '0x6163']);
});
