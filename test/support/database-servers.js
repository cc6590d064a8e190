import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fs from 'fs-extra';
import { CompiledQuery, Kysely, MysqlDialect, PostgresDialect, SqliteDialect, sql } from 'kysely';
import { PostgresJSDialect } from 'kysely-postgres-js';
import Database from 'libsql';
import mysql from 'mysql2';
import pg from 'pg';
import postgres from 'postgres';
import { PROGRAMS } from './database-programs.js';

/** A Kysely whose driver has its default settings. MySQL runs `session` on each new connection. */
export function connect(address, options = {}, driver = {}, session = undefined) {
  if (address.startsWith('mysql:'))
    return new Kysely({
      ...options,
      dialect: new MysqlDialect({
        pool: mysql.createPool({ uri: address, ...driver }),
        onCreateConnection: async (connection) =>
          session && connection.executeQuery(CompiledQuery.raw(session)),
      }),
    });
  if (!address.startsWith('postgres:'))
    return new Kysely({
      ...options,
      dialect: new SqliteDialect({ database: new Database(address, driver) }),
    });
  if (process.env.TEST_DRIVER === 'postgres-js') {
    const client = postgres(address, { onnotice() {}, ...driver });
    // Without a timeout it never ends if a connection is reserved, even once that is released.
    client.end = client.end.bind(client, { timeout: 1 });
    return new Kysely({ ...options, dialect: new PostgresJSDialect({ postgres: client }) });
  }
  const pool = new pg.Pool({ connectionString: address, ...driver });
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return new Kysely({ ...options, dialect: new PostgresDialect({ pool }) });
}

/**
 * Starts `postgres`, `pgbouncer`, `mariadb` or `mysql` on loopback, in a temporary folder.
 * `tls` has the paths `cert` and `key`.
 */
export async function startServer(name, { tls } = {}) {
  const behind = name === 'pgbouncer' ? await startServer('postgres') : undefined;
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const port = `${probe.address().port}`;
  await once(probe.close(), 'close');
  const dir = fs.mkdtempSync(join(tmpdir(), `renderables-${name}-`));
  const { dialect, user, init, run, signal, url, first } = PROGRAMS[name]({
    dir,
    port,
    behind,
    tls,
  });
  if (init) execFileSync(...init, { ...user, cwd: dir, stdio: 'pipe' });

  let child;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const server = {
    name,
    dialect,
    url,
    firstUrl: url + first,
    async start() {
      let log = '';
      child = spawn(...run, { ...user, cwd: dir, stdio: ['ignore', 'ignore', 'pipe'] });
      child.stderr.on('data', (text) => (log = (log + text).slice(-2000)));
      const db = connect(server.firstUrl);
      while (!(await sql`select 1`.execute(db).catch(() => false))) {
        if (!isRunning()) throw new Error(`${name} did not start: ${log}`);
        await sleep(100);
      }
      await db.destroy();
    },
    async stop() {
      if (isRunning() && child.kill(signal)) await once(child, 'exit');
    },
    async remove() {
      await server.stop();
      await fs.remove(dir);
      await behind?.remove();
    },
  };
  await server.start();
  return server;
}

/** Makes an empty database on a server, and gives its URL. */
export async function createDatabase({ url, firstUrl }) {
  const name = `test_${crypto.randomUUID().slice(0, 8)}`;
  const db = connect(firstUrl);
  await sql
    .raw(`create database ${name}`)
    .execute(db)
    .finally(() => db.destroy());
  return url + name;
}
