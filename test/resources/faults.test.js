import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { sql } from 'kysely';
import { createAdmin } from 'renderables/resources';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startProxy } from '../support/database-proxy.js';
import { connect } from '../support/database-servers.js';
import { never, projectDir } from '../support/index.js';
import {
  adminOn,
  auth,
  clientOf,
  database,
  dialect,
  isMysqlFamily,
  isVariant,
  pick,
  SHOP,
  survivesLostConnections,
} from '../support/resources.js';

const SHORT = 2000;
/** Longer than a test may take, so that no time limit can be what ends a query. */
const LONG = 600_000;
const PATIENCE = { timeout: 20_000 };

const NOT_SAVED = 'Nothing was saved';
const NOT_KNOWN = 'It is not known whether this was saved';
const NOT_ANSWERING = 'The database is not answering';

const TYPED = { title: 'Typed', 'track.1.name': 'Dos' };
const BEFORE = [['Dawn', 'Two', '3']];
const SAVED = [['Typed', 'Dos', '3']];
const STATE = `select title, name, (select count(*) from tag) as tags
  from album join track on album_id = album.id where track.id = 2`;

const isServer = dialect !== 'sqlite';
const numbers = (count) => Array.from({ length: count }, (_, index) => `(${index + 1})`).join();

/**
 * An admin on the application's own pool, `app`. `db` and `rows` look at the database by another way.
 * `hooks` may be changed during the test.
 */
async function setUp({
  script = SHOP,
  poolSize = 4,
  hasProxy = false,
  timeout = SHORT,
  resources,
} = {}) {
  const made = await database(script);
  const proxy = hasProxy ? await startProxy(made.address) : undefined;
  const driver = pick({
    postgres: { max: poolSize },
    mariadb: { connectionLimit: poolSize },
    sqlite: {},
  });
  const app = connect(proxy?.address ?? made.address, {}, driver);
  onTestFinished(() => {
    proxy?.restore();
    return app.destroy();
  });
  const hooks = {};
  const album = {
    inline: ['track'],
    beforeSave: (given) => hooks.beforeSave?.(given),
    afterSave: (given) => hooks.afterSave?.(given),
    actions: { publish: (given) => hooks.publish(given) },
  };
  const logged = [];
  const { fetch } = await createAdmin({
    db: app,
    base: '/admin',
    auth,
    timeout,
    engine: { logger: { error: (error) => logged.push(error) } },
    resources: resources ?? { album },
  });

  /** Each connection of the pool can be had at once, and what it writes is committed. */
  async function expectUsablePool() {
    const size = isServer ? poolSize : 1;
    await made.run('create table probe (n integer)');
    let held = 0;
    const use = async (connection) => {
      held++;
      await expect.poll(() => held, PATIENCE).toBe(size);
      await sql`insert into probe values (1)`.execute(connection);
    };
    await Promise.all(Array.from({ length: size }, () => app.connection().execute(use)));
    expect(await made.rows('select count(*) from probe')).toEqual([[`${size}`]]);
  }

  const client = clientOf(fetch).as('ann');
  return { ...made, ...client, app, proxy, hooks, logged, expectUsablePool };
}

/** The form came back with what was typed, and says one thing about what became of it. */
function expectFormBack(page, outcome, status = 503) {
  expect([page.status, page.text]).toEqual([status, expect.stringContaining(outcome)]);
  expect(page.text).not.toContain(outcome === NOT_SAVED ? NOT_KNOWN : NOT_SAVED);
  for (const [name, value] of Object.entries(TYPED)) expect(page.fields.get(name)).toBe(value);
}

/** Nothing was written, and the form that came back can be saved. */
async function expectRecovery({ rows, submit, logged, expectUsablePool }, page) {
  expect(logged).not.toEqual([]);
  await expectUsablePool();
  expect(await rows(STATE)).toEqual(BEFORE);
  const again = await submit(page);
  expect(again.status, again.text).toBe(303);
  expect(await rows(STATE)).toEqual(SAVED);
}

/** The statements that the server is running in the test's database. */
const running = async ({ rows }) =>
  (
    await rows(
      pick({
        postgres: `select query from pg_stat_activity where datname = current_database()
          and state = 'active' and backend_type = 'client backend' and pid <> pg_backend_pid()`,
        mariadb: `select info from information_schema.processlist
          where db = database() and info is not null and id <> connection_id()`,
      }),
    )
  ).flat();

/** Another client's transaction, which is rolled back in the end. */
async function begin({ db }) {
  const other = await db.startTransaction().execute();
  let ended;
  const end = () => (ended ??= other.rollback().execute());
  onTestFinished(end);
  return { run: (text) => sql.raw(text).execute(other), end };
}

describe.runIf(isServer && survivesLostConnections)('a connection that drops', () => {
  const COMMIT = /commit\0?$/i;

  async function saveAndDrop(...trap) {
    const admin = await setUp({ hasProxy: true, timeout: LONG });
    const form = await admin.get('/album/1/edit');
    const dropped = admin.proxy.drop(...trap);
    const page = await admin.submit(form, TYPED);
    await dropped;
    admin.proxy.restore();
    return { admin, page };
  }

  test('between two writes saves nothing, and says so', async () => {
    const { admin, page } = await saveAndDrop(/update \S*track/i, 'after');
    expectFormBack(page, NOT_SAVED);
    await expectRecovery(admin, page);
  });

  test('before COMMIT reaches the server saves nothing, which PostgreSQL finds out', async () => {
    const { admin, page } = await saveAndDrop(COMMIT, 'before');
    expectFormBack(page, pick({ postgres: NOT_SAVED, mariadb: NOT_KNOWN }));
    expect(await admin.rows(STATE)).toEqual(BEFORE);
    if (dialect === 'postgres') await expectRecovery(admin, page);
    else await admin.expectUsablePool();
  });

  test.each(['during', 'after'])('%s COMMIT saves, which PostgreSQL finds out', async (moment) => {
    const { admin, page } = await saveAndDrop(COMMIT, moment);
    if (dialect === 'postgres') {
      expect(page.status, page.text).toBe(303);
      const headers = { cookie: page.headers.get('set-cookie') };
      expect((await admin.get(page.location, { headers })).text).toContain('Saved “Typed”');
    } else expectFormBack(page, NOT_KNOWN);
    await expect.poll(() => admin.rows(STATE), PATIENCE).toEqual(SAVED);
    await admin.expectUsablePool();
  });

  test('after COMMIT, with a server that stays away, leaves the outcome unknown', async () => {
    const { admin, page } = await saveAndDrop(COMMIT, 'after', { staysAway: true });
    expectFormBack(page, NOT_KNOWN);
    expect(await admin.rows(STATE)).toEqual(SAVED);
    await admin.expectUsablePool();
  });

  test.each([
    ['a new row', (admin) => admin.edit('/album/new', { title: 'Fresh' }), '4'],
    ['a delete', (admin) => admin.edit('/album/3/delete'), '2'],
    ['an action', (admin) => admin.bulk('album', 'publish', ['1']), '2'],
  ])('after the COMMIT of %s is not called a failure', async (_what, send, albums) => {
    const admin = await setUp({ hasProxy: true, timeout: LONG });
    admin.hooks.publish = ({ db }) =>
      db
        .deleteFrom('album')
        .where('id', '=', 3)
        .execute()
        .then(() => 'Done.');
    const dropped = admin.proxy.drop(COMMIT, 'after');
    const page = await send(admin);
    await dropped;
    expect(await admin.rows('select count(*) from album')).toEqual([[albums]]);
    if (dialect === 'postgres') expect(page.status, page.text).toBe(303);
    else {
      expect([page.status, page.text]).toEqual([503, expect.stringContaining('It is not known')]);
      expect(page.text).not.toContain('Nothing was');
    }
    await admin.expectUsablePool();
  });
});

describe.runIf(isServer)('a frozen server', () => {
  test('gives each page a 503, and a form its input', async () => {
    const admin = await setUp({ hasProxy: true });
    const form = await admin.get('/album/1/edit');
    admin.proxy.freeze();
    const paths = ['/album', '/album/1', '/album/1/edit', '/album/1/delete', '/album/-/csv'];
    const [saved, ...pages] = await Promise.all([
      admin.submit(form, TYPED),
      ...paths.map((path) => admin.get(path)),
    ]);
    for (const { status, text, path } of pages)
      expect([status, text], path).toEqual([503, expect.stringContaining(NOT_ANSWERING)]);
    expectFormBack(saved, NOT_SAVED);
    admin.proxy.restore();
    await expectRecovery(admin, saved);
  });

  test.each(['beforeSave', 'afterSave'])(
    'from %s on commits nothing when it wakes',
    async (hook) => {
      const admin = await setUp({ hasProxy: true });
      admin.hooks[hook] = admin.proxy.freeze;
      const page = await admin.edit('/album/1/edit', TYPED);
      expectFormBack(page, NOT_SAVED);
      delete admin.hooks[hook];
      admin.proxy.restore();
      await expectRecovery(admin, page);
    },
  );
});

describe('a hook that never returns', () => {
  const addTag = (db) => db.insertInto('tag').values({ name: 'new' }).execute();

  test.each(['beforeSave', 'afterSave'])('is named, undone and cut off: %s', async (hook) => {
    const admin = await setUp();
    let given;
    admin.hooks[hook] = async ({ db }) => {
      given = db;
      await addTag(db);
      await never();
    };
    const page = await admin.edit('/album/1/edit', TYPED);
    expectFormBack(page, NOT_SAVED);
    expect(page.text).toContain(hook);
    await expect(addTag(given)).rejects.toThrow();
    delete admin.hooks[hook];
    await expectRecovery(admin, page);
  });

  test('is named if it is an action', async () => {
    const { hooks, bulk, rows, expectUsablePool } = await setUp();
    hooks.publish = ({ db }) => addTag(db).then(never);
    const page = await bulk('album', 'publish', ['1']);
    expect([page.status, page.text]).toEqual([503, expect.stringMatching(/publish/i)]);
    await expectUsablePool();
    expect(await rows(STATE)).toEqual(BEFORE);
  });

  test.runIf(dialect === 'sqlite')(
    "since it waits for the application's Kysely lets that go on",
    async () => {
      const admin = await setUp();
      let waiting;
      admin.hooks.afterSave = () =>
        (waiting = admin.app.selectFrom('album').select('title').executeTakeFirst());
      const page = await admin.edit('/album/1/edit', TYPED);
      expectFormBack(page, NOT_SAVED);
      expect(page.text).toContain('afterSave');
      expect(await waiting).toEqual({ title: 'Dawn' });
      delete admin.hooks.afterSave;
      await expectRecovery(admin, page);
    },
  );
});

test.each(['album', 'track'])(
  'a locked row of %s gives a 503, and nothing goes on waiting',
  async (table) => {
    const admin = await setUp({ poolSize: 2 });
    const form = await admin.get('/album/1/edit');
    const other = await begin(admin);
    await other.run(`update ${table} set id = id`);
    const page = await admin.submit(form, TYPED);
    expectFormBack(page, NOT_SAVED);
    if (isServer) await expect.poll(() => running(admin), PATIENCE).toEqual([]);
    expect((await admin.get('/album')).status).toBe(200);
    await other.end();
    await expectRecovery(admin, page);
  },
);

describe('a hook that catches the error of its own query', () => {
  /** The hook tries something, and adds a tag whatever came of that. */
  async function saveCatching(admin, attempt) {
    const caught = [];
    admin.hooks.afterSave = async ({ db }) => {
      await attempt(db).catch((error) => caught.push(error));
      await db
        .insertInto('tag')
        .values({ name: 'later' })
        .execute()
        .catch(() => {});
    };
    const page = await admin.edit('/album/1/edit', TYPED);
    delete admin.hooks.afterSave;
    return { page, message: caught[0]?.message };
  }

  async function expectNothing(admin, page) {
    expect(page.status).toBeGreaterThanOrEqual(400);
    expectFormBack(page, NOT_SAVED, page.status);
    await expectRecovery(admin, page);
  }

  test('saves all after a duplicate, but nothing where that aborts the transaction', async () => {
    const admin = await setUp({ timeout: LONG });
    const { page, message } = await saveCatching(admin, (db) =>
      db.insertInto('artist').values({ name: 'Zora' }).execute(),
    );
    expect(message).toMatch(/unique|duplicate/i);
    if (dialect === 'postgres') return expectNothing(admin, page);
    expect([page.status, await admin.rows(STATE)]).toEqual([303, [['Typed', 'Dos', '4']]]);
  });

  test.runIf(isMysqlFamily)('saves nothing after a deadlock', async () => {
    const admin = await setUp({
      timeout: LONG,
      script: `${SHOP}create table ballast (n integer);`,
    });
    const other = await begin(admin);
    // The server gives up the transaction that has written less.
    await other.run(`insert into ballast values ${numbers(500)}`);
    await other.run("update artist set owner = 'eve' where id = 3");
    const { page, message } = await saveCatching(admin, async (db) => {
      const blocked = other.run('update album set live = false where id = 1');
      await sql`update artist set owner = 'ann' where id = 3`
        .execute(db)
        .finally(() => blocked.then(other.end));
    });
    expect(message).toMatch(/deadlock/i);
    await expectNothing(admin, page);
  });

  test.runIf(dialect === 'sqlite')('saves nothing after a full disk', async () => {
    const admin = await setUp({ timeout: LONG, script: `${SHOP}create table ballast (b blob);` });
    await sql`pragma max_page_count = 100`.execute(admin.app);
    const { page, message } = await saveCatching(admin, (db) =>
      db
        .insertInto('ballast')
        .values({ b: Buffer.alloc(2 ** 20) })
        .execute(),
    );
    expect(message).toContain('disk is full');
    await expectNothing(admin, page);
  });
});

test('a hook whose call to another service fails is named, and the database is not blamed', async () => {
  const admin = await setUp({ timeout: LONG });
  const service = createServer().listen(0, '127.0.0.1');
  await once(service, 'listening');
  const url = `http://127.0.0.1:${service.address().port}/`;
  await once(service.close(), 'close');
  admin.hooks.afterSave = () => fetch(url);
  const page = await admin.edit('/album/1/edit', TYPED);
  expect(page.status).toBeGreaterThanOrEqual(500);
  expectFormBack(page, NOT_SAVED, page.status);
  expect(page.text).toContain('afterSave');
  expect(page.text).not.toContain(NOT_ANSWERING);
  delete admin.hooks.afterSave;
  await expectRecovery(admin, page);
});

describe.runIf(isServer).each([2, 10])('with a pool of %i, the server stops', (poolSize) => {
  // The first pages come at once. Whatever reads further does not end.
  const slow = pick({ postgres: "pg_sleep(600)::text = ''", mariadb: 'sleep(600) = 0' });
  const slowAdmin = (timeout) =>
    setUp({
      poolSize,
      timeout,
      script: `create table item (id integer primary key, name text);
        insert into item (id) values ${numbers(3000)};
        analyze ${pick({ postgres: '', mariadb: 'table' })} item;`,
      resources: {
        item: {
          scope: (query) => query.where(sql.raw(`case when id <= 100 then true else ${slow} end`)),
        },
      },
    });

  async function expectIdle(admin) {
    await expect.poll(() => running(admin), PATIENCE).toEqual([]);
    await admin.expectUsablePool();
  }

  test('the counts that lists have given up', async () => {
    const admin = await slowAdmin(LONG);
    const pages = await Promise.all(Array.from({ length: 12 }, () => admin.get('/item')));
    for (const page of pages) expect(page.text).toContain('1–25 of 25+');
    await expectIdle(admin);
  });

  test('a query whose time is up', async () => {
    const admin = await slowAdmin(SHORT);
    expect((await admin.get('/item?page=9')).status).toBe(503);
    await expectIdle(admin);
  });

  test('the queries of clients that have left', async () => {
    const admin = await slowAdmin(LONG);
    const clients = new AbortController();
    const requests = Promise.allSettled(
      ['?page=9', '/-/csv', '/200', '/200/edit'].flatMap((path) =>
        [1, 2, 3].map(() => admin.get(`/item${path}`, { signal: clients.signal })),
      ),
    );
    const isReading = (text) => !text.includes('count(');
    await expect.poll(async () => (await running(admin)).some(isReading), PATIENCE).toBe(true);
    expect(await admin.app.selectFrom('item').select('id').where('id', '=', 1).execute()).toEqual([
      { id: 1 },
    ]);
    clients.abort();
    await requests;
    await expectIdle(admin);
    expect(admin.logged).toEqual([]);
  });
});

describe.runIf(dialect === 'sqlite').each(['delete', 'wal'])('with the journal %s', (mode) => {
  test('a save waits for a process that writes for a second', async () => {
    const { get, submit, rows, address } = await adminOn(
      `pragma journal_mode = ${mode};${SHOP}`,
      { resources: { album: { inline: ['track'] } } },
      { driver: { timeout: 5000 } },
    );
    const form = await get('/album/1/edit');
    const script = `const database = new (require('libsql'))(process.argv[1], { timeout: 5000 });
      database.exec("begin immediate; insert into tag (name) values ('new')");
      console.log('writing');
      setTimeout(() => database.exec('commit'), 1000);`;
    const writer = spawn(process.execPath, ['-e', script, address], {
      cwd: projectDir,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exit = once(writer, 'exit');
    await once(writer.stdout, 'data');
    const page = await submit(form, TYPED);
    expect([page.status, await exit]).toEqual([303, [0, null]]);
    expect(await rows(STATE)).toEqual([['Typed', 'Dos', '4']]);
  });
});

describe.skipIf(isVariant)('under a heap of 200 MB', () => {
  async function serveNotes(count, size) {
    const made = await database(`
      create table note (id integer primary key, name varchar(20), body ${pick({ mariadb: 'longtext', otherwise: 'text' })});
      create table n (id integer);
      insert into n values ${numbers(count)};`);
    const body = pick({ sqlite: `hex(zeroblob(${size / 2}))`, otherwise: `repeat('0', ${size})` });
    await made.run(`insert into note select id, 'Note', ${body} from n`);
    const script = join(import.meta.dirname, 'small-heap-server.js');
    const child = spawn(process.execPath, ['--max-old-space-size=200', script, made.address], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => child.kill());
    const origin = `http://127.0.0.1:${Number(await once(child.stdout, 'data'))}`;
    const forward = async (request) =>
      fetch(request.url.replace('http://localhost', origin), {
        method: request.method,
        headers: request.headers,
        body: request.body && (await request.arrayBuffer()),
        redirect: 'manual',
      });

    /** How many lines of the CSV hold a whole body. */
    async function countExported() {
      const { body } = await fetch(`${origin}/admin/note/-/csv`);
      let whole = 0;
      for await (const line of createInterface(Readable.fromWeb(body)))
        if (line.length > size) whole++;
      return whole;
    }
    return { ...made, ...clientOf(forward), countExported };
  }

  test('rows of 10 MB are listed, shown, saved, acted on and exported', async () => {
    const { get, edit, bulk, rows, countExported } = await serveNotes(26, 10_000_000);
    const list = await get('/note');
    expect([list.status, list.rows.length]).toEqual([200, 25]);
    expect(list.html.length).toBeLessThan(200_000);
    expect((await get('/note/1')).status).toBe(200);
    expect((await edit('/note/1/edit', { name: 'Renamed' })).status).toBe(303);
    expect(await rows('select name, length(body) from note where id = 1')).toEqual([
      ['Renamed', '10000000'],
    ]);
    expect((await bulk('note', 'touch', 'all')).status).toBe(303);
    expect(await countExported()).toBe(26);
  });

  test('a CSV of 1,500 rows of 200 kB is whole', async () => {
    const { countExported } = await serveNotes(1500, 200_000);
    expect(await countExported()).toBe(1500);
  });
});
