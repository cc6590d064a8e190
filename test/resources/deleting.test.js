import { describe, expect, test } from 'vitest';
import { adminAsClerk, adminFor, isPostgres, isSqlite, many } from '../support/admin-pages.js';
import { adminOn, database, isMysqlFamily, pick, SHOP } from '../support/resources.js';

const OWNERS = `
  create table owner (id ID, name varchar(9));
  insert into owner (name) values ('Ann'), ('Bob');`;

const pointing = (rule, to = 'owner') =>
  `owner_id integer, foreign key (owner_id) references ${to} (id) on delete ${rule}`;

describe.runIf(!isSqlite)('rows in another schema', () => {
  async function adminWith(rule) {
    const { db, run, rows, address } = await database(OWNERS);
    const name = new URL(address).pathname.slice(1);
    const [own, other] = [isMysqlFamily ? name : 'public', `${name}_other`];
    await run(`create schema ${other}`);
    await run(`create table ${other}.pet (id ID, name text, ${pointing(rule, `${own}.owner`)})`);
    await run(`insert into ${other}.pet (name, owner_id) values ('Rex', 1)`);
    const pets = () => rows(`select owner_id from ${other}.pet`);
    return { ...(await adminFor(db.withSchema(own))), pets };
  }

  test.each([
    ['cascade', /These go with it.*pet/i, []],
    ['set null', /These stay.*pet/i, [[null]]],
  ])('are named before they follow `on delete %s`', async (rule, said, left) => {
    const { get, submit, pets } = await adminWith(rule);
    const page = await get('/owner/1/delete');
    expect(page.text).toMatch(said);
    expect((await get('/owner/2/delete')).text).not.toMatch(/pet/i);
    expect([(await submit(page)).status, await pets()]).toEqual([303, left]);
  });

  test('hold a row back, and get no pages by that', async () => {
    const { get } = await adminWith('restrict');
    expect((await get('/owner/1/delete')).text).toMatch(/cannot be deleted.*pet/i);
    expect((await get('')).text).not.toMatch(/pet/i);
  });
});

// MySQL hides such a table's foreign keys from the user.
test.runIf(isPostgres).each([
  ['a table', 'diary', ''],
  ['a table of which only other columns are open', 'diary', 'grant select (id) on diary to CLERK;'],
  ['a schema', 'vault.diary', ''],
])('a cascade into %s that cannot be read is named', async (_name, table, grant) => {
  const { get, submit, rows } = await adminAsClerk(`${OWNERS}
    create schema vault;
    create table ${table} (id ID, name text, ${pointing('cascade')});
    insert into ${table} (name, owner_id) values ('hush', 1);
    grant all on owner to CLERK;
    ${grant}`);
  const page = await get('/owner/1/delete');
  expect([page.status, page.text]).toEqual([200, expect.stringMatching(/diary/i)]);
  expect(page.html).not.toContain('hush');
  expect((await submit(page)).status).toBe(303);
  expect(await rows(`select * from ${table}`)).toEqual([]);
});

describe.runIf(isPostgres)('partitions', () => {
  const VISITS = `${OWNERS}
    create table visit (id integer, year integer, name text, owner_id integer, primary key (id, year)) partition by list (year);
    create table visit_old partition of visit for values in (2025);
    create table visit_new partition of visit for values in (2026);
    insert into visit values (1, 2025, 'Early', 1), (2, 2026, 'Late', 1);`;
  const CASCADE = 'add foreign key (owner_id) references owner on delete cascade';

  test('a foreign key of one partition takes only its rows', async () => {
    const { get } = await adminOn(`${VISITS}\nalter table visit_old ${CASCADE};`);
    const { text } = await get('/owner/1/delete');
    expect(text).toMatch(/These go with it Visit.* 1 /);
    expect(text).not.toContain('Late');
  });

  test('a foreign key of the whole table counts each row once', async () => {
    const { get } = await adminOn(`${VISITS}\nalter table visit ${CASCADE};`);
    expect((await get('/owner/1/delete')).text).toMatch(/go with it Visit 2 Early · Late This/);
  });

  test('a foreign key to one partition is followed from the whole table', async () => {
    const { get } = await adminOn(`${VISITS}
      create table bill (id ID, name text, visit_id integer, year integer, foreign key (visit_id, year) references visit_old on delete cascade);
      insert into bill (name, visit_id, year) values ('Fee', 1, 2025);`);
    expect((await get('/visit/1,2025/delete')).text).toMatch(/go with it Bill 1 Fee/);
    expect((await get('/visit/2,2026/delete')).text).not.toContain('Fee');
  });
});

describe('keys are compared as the database compares them', () => {
  const scriptOf = ([parentType, parent, childType, child], rule) => `
    ${isPostgres ? 'create extension citext;' : ''}
    create table login (id ID, handle ${parentType} unique);
    create table post (id ID, title varchar(9), handle ${childType}, foreign key (handle) references login (handle) on delete ${rule});
    insert into login (handle) values (${parent});
    insert into post (title, handle) values ('Hello', ${child});`;

  test.each(
    pick({
      sqlite: [
        ['text collate nocase', "'Ann'", 'text', "'ann'"],
        ['text collate rtrim', "'ann'", 'text', "'ann  '"],
        ['integer', '7', 'text', "'07'"],
      ],
      postgres: [
        ['citext', "'Ann'", 'citext', "'ann'"],
        ['numeric', '7', 'numeric', '7.00'],
        ['char(5)', "'ann'", 'varchar(5)', "'ann '"],
      ],
      mariadb: [
        ['varchar(9)', "'Ann'", 'varchar(9)', "'ann'"],
        ['varchar(9)', "'Ann'", 'varchar(9)', "'Ánn'"],
      ],
    }),
  )('%s %s is pointed to by %s %s', async (...types) => {
    const going = await adminOn(scriptOf(types, 'cascade'));
    expect((await going.get('/login/1/delete')).text).toMatch(/go with it Post 1 Hello/);
    expect((await going.get('/login/1')).text).toContain('Hello');
    const guarded = await adminOn(scriptOf(types, 'cascade'), {
      resources: { login: {}, post: { can: (_user, action) => action !== 'delete' } },
    });
    expect((await guarded.post('/login/1/delete')).status).toBe(409);
    expect(await guarded.rows('select title from post')).toEqual([['Hello']]);
  });

  test.runIf(isSqlite)("and not by the child's collation", async () => {
    const { get } =
      await adminOn(`${scriptOf(['text', "'Ann'", 'text collate nocase', "'Ann'"], 'cascade')}
      insert into login (handle) values ('ann');`);
    expect((await get('/login/2/delete')).text).not.toContain('Hello');
  });
});

describe("a chain too deep for the database's own cascade", () => {
  const DEPTH = isSqlite ? 1100 : 40;
  const CHAIN = `
    create table reply (id integer primary key, up integer, foreign key (up) references reply (id) on delete cascade);
    create index reply_up on reply (up);
    insert into reply values (0, null), ${many(DEPTH, (n) => `${n}, ${n > 1 ? n - 1 : null}`)};`;

  test('is deleted whole, and each row gets its hook', async () => {
    const gone = new Set();
    const { get, submit, rows } = await adminOn(CHAIN, {
      resources: { reply: { afterDelete: ({ before }) => gone.add(before.id) } },
    });
    const page = await get('/reply/1/delete');
    expect(page.text).toContain(`go with it Reply ${(DEPTH - 1).toLocaleString('en')} `);
    expect((await submit(page)).status).toBe(303);
    expect([await rows('select id from reply'), gone.size]).toEqual([[['0']], DEPTH]);
  });

  test('is deleted with all its rows ticked', async () => {
    const { bulk, submit, rows } = await adminOn(CHAIN);
    expect((await submit(await bulk('reply', 'delete', 'all'))).status).toBe(303);
    expect(await rows('select id from reply')).toEqual([]);
  });

  test('is deleted with the thread that all its rows point to', async () => {
    const { edit, rows } = await adminOn(`${CHAIN}
      create table thread (id integer primary key);
      insert into thread values (1);
      alter table reply add thread_id integer ${isMysqlFamily ? ', add foreign key (thread_id)' : ''} references thread (id) on delete cascade;
      update reply set thread_id = 1 where id > 0;`);
    expect((await edit('/thread/1/delete')).status).toBe(303);
    expect(await rows('select id from reply')).toEqual([['0']]);
  });

  test('is deleted with an inline row that its parent gives up', async () => {
    const { edit, submit, rows } = await adminOn(CHAIN, {
      resources: { reply: { inline: ['reply'] } },
    });
    const page = await edit('/reply/1/edit', { _edit: 'remove:reply.0' });
    expect((await submit(page)).status).toBe(303);
    expect(await rows('select id from reply order by id')).toEqual([['0'], ['1']]);
  });
});

test('a cascade from a table that was made after start-up is named', async () => {
  const { get, run } = await adminOn(OWNERS);
  await run(`create table pet (id ID, name text, ${pointing('cascade')})`);
  await run("insert into pet (name, owner_id) values ('Rex', 1)");
  expect((await get('/owner/1/delete')).text).toMatch(/go with it Pet 1 Rex/);
});

test('ticked rows that hold each other back go together', async () => {
  const { bulk, submit, rows } = await adminOn(`
    create table part (id integer primary key, up integer, foreign key (up) references part (id));
    insert into part values (2, null), (1, 2), (3, 1);`);
  expect((await submit(await bulk('part', 'delete', 'all'))).status).toBe(303);
  expect(await rows('select id from part')).toEqual([]);
});

describe('a delete page that no longer tells the truth asks again', () => {
  test.each([
    ['a new dependant', ["insert into track (album_id, name) values (2, 'Fresh')"]],
    [
      'another dependant in place of one',
      ['delete from track where id = 3', "insert into track values (9, 2, 'Fresh', 1)"],
    ],
    ['a changed row', ["update album set title = 'Fresh' where id = 2"]],
  ])('%s', async (_name, statements) => {
    for (const ask of [
      ({ get }) => get('/album/2/delete'),
      ({ bulk }) => bulk('album', 'delete', ['2']),
    ]) {
      const client = await adminOn(SHOP);
      const page = await ask(client);
      for (const statement of statements) await client.run(statement);
      const again = await client.submit(page);
      expect([again.status, again.text]).toEqual([409, expect.stringContaining('Fresh')]);
      expect((await client.submit(again)).status).toBe(303);
      expect(await client.rows('select id from album order by id')).toEqual([['1'], ['3']]);
    }
  });

  test('a new row that would lose its link', async () => {
    const { get, submit, run } = await adminOn(`${OWNERS}
      create table pet (id ID, name text, ${pointing('set null')});`);
    const page = await get('/owner/1/delete');
    await run("insert into pet (name, owner_id) values ('Rex', 1)");
    const again = await submit(page);
    expect([again.status, again.text]).toEqual([409, expect.stringContaining('Rex')]);
  });

  test('but not for a change to other rows', async () => {
    const { get, submit, run } = await adminOn(SHOP);
    const page = await get('/album/2/delete');
    await run("insert into track (album_id, name) values (3, 'Other')");
    expect((await submit(page)).status).toBe(303);
  });
});

test('a trigger that runs on delete is warned of, also if it is new or a cascade leads to it', async () => {
  const { get, run } = await adminOn(`${OWNERS}
    create table pet (id ID, name text, ${pointing('cascade')});
    create table toy (id ID, pet integer);
    insert into pet (name, owner_id) values ('Rex', 1);
    insert into toy (pet) values (1);`);
  const body = 'delete from toy where pet = old.id';
  if (isPostgres)
    await run(
      `create function tidy() returns trigger language plpgsql as $$ begin ${body}; return old; end $$`,
    );
  const action = pick({
    postgres: 'execute function tidy()',
    mariadb: body,
    sqlite: `begin ${body}; end`,
  });
  await run(`create trigger one after delete on pet for each row ${action}`);
  await run(`create trigger two after update on owner for each row ${action}`);
  const warns = async (row) => (await get(`${row}/delete`)).text.includes('runs a trigger');
  for (const row of ['/pet/1', '/owner/1']) expect(await warns(row), row).toBe(true);
  for (const row of ['/toy/1', '/owner/2']) expect(await warns(row), row).toBe(false);
});

// InnoDB has no such rule.
test.runIf(!isMysqlFamily).each([
  ['default 2', /point to their default row.*Rex/, '2'],
  ['', /lose their link.*Rex/, null],
])('`on delete set default` is described by what it does: %s', async (given, said, left) => {
  const { get, submit, rows } = await adminOn(`${OWNERS}
    create table pet (id ID, name text, owner_id integer ${given} references owner on delete set default);
    insert into pet (name, owner_id) values ('Rex', 1);`);
  const page = await get('/owner/1/delete');
  expect(page.text).toMatch(said);
  expect((await submit(page)).status).toBe(303);
  expect(await rows('select owner_id from pet')).toEqual([[left]]);
});
