import { createRequire } from 'node:module';
import { and, eq, isNull } from 'drizzle-orm';
import * as my from 'drizzle-orm/mysql-core';
import { drizzle as onMysql } from 'drizzle-orm/mysql2';
import { drizzle as onPostgres } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import * as lite from 'drizzle-orm/sqlite-core';
import { drizzle as onSqlite } from 'drizzle-orm/sqlite-proxy';
import Database from 'libsql';
import { createConnection } from 'mysql2/promise';
import { onTestFinished } from 'vitest';
import { dialect, pick } from '../../support/resources.js';

// Its ES module calls `require`.
const kit = createRequire(import.meta.url)('drizzle-kit/api');

function sqlite(address) {
  const database = new Database(address).defaultSafeIntegers();
  onTestFinished(() => database.close());
  const narrow = (value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  const db = onSqlite(async (text, parameters, method) => {
    const statement = database.prepare(text);
    if (method !== 'run')
      return {
        rows: statement
          .raw()
          .all(parameters)
          .map((row) => row.map(narrow)),
      };
    statement.run(parameters);
    return { rows: [] };
  });
  const types = {
    id: () => lite.integer().primaryKey({ autoIncrement: true }),
    integer: lite.integer,
    string: (length) => lite.text({ length }),
    text: lite.text,
    decimal: lite.numeric,
    bigint: () => lite.numeric({ mode: 'bigint' }),
    boolean: () => lite.integer({ mode: 'boolean' }),
    date: lite.text,
    time: lite.text,
    instant: () => lite.integer({ mode: 'timestamp_ms' }),
    json: () => lite.text({ mode: 'json' }),
    uuid: () => lite.text({ length: 36 }),
  };
  const { sqliteTable: table, primaryKey } = lite;
  const { generateSQLiteDrizzleJson: snapshot, generateSQLiteMigration: migrate } = kit;
  return { db, types, table, primaryKey, snapshot, migrate };
}

function postgres(address) {
  const db = onPostgres(address);
  onTestFinished(() => db.$client.end());
  const types = {
    id: () => pg.integer().primaryKey().generatedAlwaysAsIdentity(),
    integer: pg.integer,
    string: (length) => pg.varchar({ length }),
    text: pg.text,
    decimal: () => pg.numeric({ precision: 24, scale: 4 }),
    bigint: () => pg.bigint({ mode: 'bigint' }),
    boolean: pg.boolean,
    date: pg.date,
    time: pg.time,
    instant: () => pg.timestamp({ withTimezone: true, precision: 3 }),
    json: pg.jsonb,
    uuid: pg.uuid,
  };
  const { pgTable: table, primaryKey } = pg;
  const { generateDrizzleJson: snapshot, generateMigration: migrate } = kit;
  return { db, types, table, primaryKey, snapshot, migrate };
}

async function mysql(uri) {
  const connection = await createConnection({ uri, supportBigNumbers: true });
  onTestFinished(() => connection.end());
  // Drizzle takes the text of a timestamp for UTC.
  await connection.query("set time_zone = '+00:00'");
  const types = {
    id: () => my.int().autoincrement().primaryKey(),
    integer: my.int,
    string: (length) => my.varchar({ length }),
    text: my.text,
    decimal: () => my.decimal({ precision: 24, scale: 4 }),
    bigint: () => my.bigint({ mode: 'bigint' }),
    boolean: my.boolean,
    date: () => my.date({ mode: 'string' }),
    time: my.time,
    instant: () => my.timestamp({ fsp: 3 }),
    json: my.json,
    uuid: () => my.char({ length: 36 }),
  };
  const { mysqlTable: table, primaryKey } = my;
  const { generateMySQLDrizzleJson: snapshot, generateMySQLMigration: migrate } = kit;
  return { db: onMysql(connection), types, table, primaryKey, snapshot, migrate };
}

function defineTables({ types, table, primaryKey }) {
  const label = table('label', { id: types.id(), name: types.string(20).notNull().unique() });
  const product = table('product', {
    id: types.id(),
    name: types.string(40).notNull(),
    notes: types.text(),
    price: types.decimal().notNull(),
    serial: types.bigint(),
    active: types.boolean().notNull().default(false),
    day: types.date(),
    opens: types.time(),
    sold_at: types.instant(),
    details: types.json(),
    reference: types.uuid(),
    brand_id: types.integer().references(() => label.id),
    ...(dialect === 'postgres' && { tags: pg.text().array(), sizes: pg.integer().array() }),
  });
  const pointTo = ({ id }) =>
    types
      .integer()
      .notNull()
      .references(() => id);
  const links = table(
    'product_labels',
    { product_id: pointTo(product), label_id: pointTo(label) },
    ({ product_id, label_id }) => [primaryKey({ columns: [product_id, label_id] })],
  );
  const now = () =>
    types
      .instant()
      .notNull()
      .$defaultFn(() => new Date());
  const ticket = table('ticket', {
    id: types
      .uuid()
      .primaryKey()
      .$defaultFn(() => crypto.randomUUID()),
    subject: types.string(40).notNull(),
    created_at: now(),
    updated_at: now(),
  });
  return { label, product, links, ticket };
}

/** Makes the same tables and rows as django_app.py, and gives a function that reads them in its way. */
export async function drizzle(address, run) {
  const orm = await pick({ sqlite, postgres, mariadb: mysql })(address);
  const { db, snapshot, migrate } = orm;
  const tables = defineTables(orm);
  const { label, product, links, ticket } = tables;
  for (const statement of await migrate(await snapshot({}), await snapshot(tables)))
    await run(statement);

  await db.insert(label).values(['calm', 'loud', 'rare'].map((name) => ({ name })));
  await db.insert(product).values({
    name: 'First',
    notes: 'Some notes',
    price: '1.5',
    serial: 1n,
    day: '2020-01-02',
    opens: '03:04:05',
    sold_at: new Date('2020-01-02T03:04:05.678Z'),
    details: { first: true },
    reference: crypto.randomUUID(),
    brand_id: 1,
    tags: ['x'],
    sizes: [1],
  });
  await db.insert(links).values([1, 2].map((label_id) => ({ product_id: 1, label_id })));
  await db.insert(ticket).values({ subject: 'First' });

  async function isFound(table, row, names) {
    const same = names.map((name) =>
      row[name] === null ? isNull(table[name]) : eq(table[name], row[name]),
    );
    return (
      (
        await db
          .select()
          .from(table)
          .where(and(...same))
      ).length === 1
    );
  }
  const readProduct = async (row) => ({
    ...row,
    serial: row.serial?.toString() ?? null,
    labels: (
      await db
        .select({ name: label.name })
        .from(links)
        .innerJoin(label, eq(label.id, links.label_id))
        .where(eq(links.product_id, row.id))
        .orderBy(label.name)
    ).map(({ name }) => name),
    is_found: await isFound(product, row, [
      'id',
      'price',
      'day',
      'opens',
      'sold_at',
      'reference',
      'active',
    ]),
  });
  const readTicket = async (row) => ({
    ...row,
    is_found: await isFound(ticket, row, Object.keys(row)),
  });

  return async () => {
    const products = await Promise.all(
      (await db.select().from(product).orderBy(product.id)).map(readProduct),
    );
    const tickets = await Promise.all(
      (await db.select().from(ticket).orderBy(ticket.subject)).map(readTicket),
    );
    return JSON.parse(JSON.stringify({ products, tickets }));
  };
}
