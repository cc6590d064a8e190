import { join } from 'node:path';
import { sql } from 'kysely';
import { createAdmin } from 'renderables/resources';
import { expect, inject, onTestFinished } from 'vitest';
import { connect, createDatabase } from './database-servers.js';
import { nodesOf } from './dom.js';
import { folder } from './index.js';
import { fieldsOf } from './submit.js';

/** `sqlite`, `postgres`, `mariadb` or `mysql`. */
export const dialect = inject('server')?.dialect ?? 'sqlite';

/** What `startServer` takes to start another server like this project's, such as `pgbouncer`. */
export const serverName = inject('server')?.name;

export const isMysqlFamily = dialect === 'mariadb' || dialect === 'mysql';

/** Whether Kysely and the drivers are the oldest that the package allows. */
export const isOldest = /database-oldest/.test(process.env.NODE_OPTIONS);

export const isPostgresJs = process.env.TEST_DRIVER === 'postgres-js';

/** The `reserve` of postgres.js 3, which Kysely uses, throws outside any promise after a lost connection. */
export const survivesLostConnections = !isPostgresJs;

/** Whether this project differs from another in one way only, and may skip slow tests. */
export const isVariant = isOldest || isPostgresJs || serverName === 'pgbouncer';

/** The one of some values that is for the dialect under test. MySQL falls back to MariaDB's. */
export const pick = (values) =>
  values[[dialect, isMysqlFamily && 'mariadb'].find((name) => name in values) ?? 'otherwise'];

const TYPES = pick({
  sqlite: { ID: 'integer primary key', BYTES: 'blob', READING: 'datetime', MOMENT: 'timestamp' },
  postgres: {
    ID: 'serial primary key',
    BYTES: 'bytea',
    READING: 'timestamp',
    MOMENT: 'timestamptz',
  },
  mariadb: {
    ID: 'integer auto_increment primary key',
    BYTES: 'varbinary(200)',
    READING: 'datetime(6)',
    MOMENT: 'timestamp(6) null',
  },
});

/** SQL for every dialect: names in double quotes, and a few types in capitals. */
const translated = (text) =>
  text.replace(/'[^']*'|"(?:[^"]|"")*"|\b(?:ID|BYTES|READING|MOMENT)\b/g, (token) => {
    if (token[0] !== '"' || !isMysqlFamily) return TYPES[token] ?? token;
    return `\`${token.slice(1, -1).replaceAll('""', '"').replaceAll('`', '``')}\``;
  });

/**
 * A new database with these statements run, each of which ends its line with a semicolon.
 * `kysely`, `driver` and `session` are given to `connect`.
 */
export async function database(
  script,
  { server = inject('server'), kysely, driver, session } = {},
) {
  const address = server ? await createDatabase(server) : join(folder(), 'test.sqlite');
  const queries = [];
  const db = connect(
    address,
    { ...kysely, log: ({ query }) => queries.push(query.sql) },
    driver,
    session,
  );
  onTestFinished(() => db.destroy());
  const run = async (text) => (await sql.raw(translated(text)).execute(db.withoutPlugins())).rows;
  for (const statement of script.split(/;\s*$/m)) if (statement.trim()) await run(statement);
  const rows = async (text) =>
    (await run(text)).map((row) =>
      Object.values(row).map((value) => (value === null ? null : String(value))),
    );
  return { db, address, queries, run, rows };
}

const textIn = (node) => node.value ?? (node.childNodes ?? []).map(textIn).join('');
const tidy = (node) => textIn(node).replace(/\s+/g, ' ').trim();
const attribute = (node, name) => node.attrs?.find((each) => each.name === name)?.value;

const isControl = (node) =>
  node.nodeName === 'input' ||
  attribute(node, 'class') === 'resources-links' ||
  node.childNodes?.some(isControl);

async function pageOf(response, path) {
  const html = await response.text();
  let nodes;
  const all = (test) => {
    nodes ??= nodesOf(html);
    return nodes.filter(test);
  };
  return {
    path,
    html,
    status: response.status,
    headers: response.headers,
    location: response.headers.get('location'),
    get text() {
      return all(({ nodeName }) => nodeName === 'body').map(tidy)[0];
    },
    get links() {
      return all(({ nodeName }) => nodeName === 'a').map((node) => attribute(node, 'href'));
    },
    /** The texts of each table row's cells, without its tick and its links. */
    get rows() {
      const isData = (cell) => cell.nodeName === 'td' && !isControl(cell);
      return all(
        ({ nodeName, parentNode }) => nodeName === 'tr' && parentNode.nodeName === 'tbody',
      ).map((row) => row.childNodes.filter(isData).map(tidy));
    },
    get fields() {
      return fieldsOf(html);
    },
    /** Messages by the name of their field. */
    get errors() {
      const invalid = all((node) => attribute(node, 'aria-invalid') && attribute(node, 'name'));
      const messageOf = (control) =>
        all((node) => attribute(node, 'id') === `${attribute(control, 'id')}-errors`).map(tidy)[0];
      return Object.fromEntries(
        invalid.map((control) => [attribute(control, 'name'), messageOf(control)]),
      );
    },
    get action() {
      return all((node) => attribute(node, 'class') === 'resources-delete').map((node) =>
        attribute(node, 'action'),
      )[0];
    },
  };
}

/** Visits an admin at `/admin` as a browser without scripts would. */
export function clientOf(fetch, headers = {}) {
  const send = async (path, init = {}) => {
    const url = `http://localhost${path.startsWith('/admin') ? '' : '/admin'}${path}`;
    return pageOf(
      await fetch(new Request(url, { ...init, headers: { ...headers, ...init.headers } })),
      path,
    );
  };
  const post = (path, fields = {}, more = {}) =>
    send(path, { method: 'POST', body: new URLSearchParams(fields), headers: more });
  const client = {
    get: send,
    post,
    as: (user) => clientOf(fetch, { 'x-user': user }),
    /** Posts a page's form, with some fields changed or added. */
    submit(page, changes = {}) {
      const fields = fieldsOf(page.html, changes);
      for (const [name, value] of Object.entries(changes))
        if (!fields.has(name)) for (const each of [value].flat()) fields.append(name, each);
      return post(page.action ?? page.path, fields);
    },
    async edit(path, changes) {
      const page = await send(path);
      expect(page.status, page.text).toBe(200);
      return client.submit(page, changes);
    },
    bulk: (table, action, keys, query = '') =>
      post(`/${table}/-/bulk${query}`, {
        _action: action,
        ...(keys === 'all' ? { _all: 'on' } : { _keys: JSON.stringify(keys) }),
      }),
  };
  return client;
}

export const auth = { user: (request) => request.headers.get('x-user'), loginUrl: '/login' };

/** An admin for a new database, visited by the user "ann". What it logs fails the test unless it is taken from `logged`. */
export async function adminOn(script, options = {}, connection = {}) {
  const made = await database(script, connection);
  const logged = [];
  onTestFinished(() => expect(logged).toEqual([]));
  const engine = { logger: { error: (error) => logged.push(error) } };
  const admin = await createAdmin({
    db: made.db,
    base: '/admin',
    auth,
    engine,
    ...(typeof options === 'function' ? options(made) : options),
  });
  return { ...made, ...clientOf(admin.fetch, { 'x-user': 'ann' }), admin, logged };
}

export const SHOP = `
  create table artist (id ID, name varchar(20) not null unique, owner varchar(20));
  create table album (id ID, title varchar(40) not null, artist_id integer, price decimal(10,2) check (price >= 0),
    released date, live boolean not null default false, foreign key (artist_id) references artist (id));
  create table track (id ID, album_id integer not null, name varchar(40) not null, seconds integer,
    unique (album_id, name), foreign key (album_id) references album (id) on delete cascade);
  create table tag (id ID, name varchar(20) not null, owner varchar(20));
  create table album_tag (album_id integer not null, tag_id integer not null, primary key (album_id, tag_id),
    foreign key (album_id) references album (id), foreign key (tag_id) references tag (id));
  insert into artist (name, owner) values ('Zora', 'ann'), ('Ärla', 'bob'), ('Milo', 'ann');
  insert into album (title, artist_id, price, released, live) values ('Dawn', 1, 9.50, '2026-01-31', true),
    ('100% Noon', 2, 12, '2026-02-01', false), ('Dusk_2', 3, null, null, false);
  insert into track (album_id, name, seconds) values (1, 'One', 60), (1, 'Two', 120), (2, 'Three', 180);
  insert into tag (name, owner) values ('calm', 'ann'), ('loud', 'bob'), ('rare', 'ann');
  insert into album_tag values (1, 1), (1, 2);
`;
