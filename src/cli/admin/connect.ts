import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Dialect, Kysely } from 'kysely';
import { CliError } from '../command.js';

const WAIT_MS = 5000;

/** Imports Kysely and a driver, which are optional peers. */
async function load<Driver>(driver: string): Promise<[typeof import('kysely'), Driver]> {
  const names = ['kysely', driver];
  const found = await Promise.all(
    names.map((name) =>
      import(name).catch((error) => {
        if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
      }),
    ),
  );
  const missing = names.filter((_name, index) => !found[index]);
  if (missing.length === 0) return [found[0], found[1].default];
  // Later versions of Kysely need Node 22.
  const wanted = missing.map((name) =>
    name === 'kysely' && /^20\./.test(process.versions.node) ? 'kysely@0.28' : name,
  );
  throw new CliError(
    `This database needs ${missing.join(' and ')}. Run: npm install ${wanted.join(' ')}`,
  );
}

async function assertSqliteFile(path: string): Promise<void> {
  let start: string;
  try {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(15)).finally(() => file.close());
    start = buffer.toString('latin1', 0, bytesRead);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new CliError(
      code === 'ENOENT' ? `There is no file "${path}".` : `"${path}" cannot be read (${code}).`,
    );
  }
  if (start !== '' && start !== 'SQLite format 3')
    throw new CliError(`"${path}" is not a SQLite database.`);
}

async function sqlite(path: string, canWrite: boolean): Promise<Dialect> {
  await assertSqliteFile(path);
  const [{ SqliteDialect }, Database] = await load<typeof import('libsql')>('libsql');
  // libsql would take a path such as "file:a" for a URL.
  const database = new Database(resolve(path));
  database.exec(
    `pragma busy_timeout = ${WAIT_MS}; pragma foreign_keys = on; pragma query_only = ${!canWrite}`,
  );
  return new SqliteDialect({ database: database as never });
}

async function postgres(connectionString: string, canWrite: boolean): Promise<Dialect> {
  const [{ PostgresDialect, CompiledQuery }, { Pool }] = await load<typeof import('pg')>('pg');
  const pool = new Pool({ connectionString, connectionTimeoutMillis: WAIT_MS });
  // Unheard, a lost connection would end the process. The next query reports it.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const readOnly = CompiledQuery.raw('set default_transaction_read_only = on');
  return new PostgresDialect({
    pool,
    onCreateConnection: async (connection) =>
      void (canWrite || (await connection.executeQuery(readOnly))),
  });
}

async function mysql(url: string, canWrite: boolean): Promise<Dialect> {
  if (!/^\w+:\/\/[^/]*\/[^?]/.test(url))
    throw new CliError('The URL must name a database, as in mysql://user@host/shop.');
  const [{ MysqlDialect, CompiledQuery }, { createPool }] =
    await load<typeof import('mysql2')>('mysql2');
  const readOnly = CompiledQuery.raw('set session transaction read only');
  return new MysqlDialect({
    pool: createPool({ uri: url, connectTimeout: WAIT_MS }) as never,
    onCreateConnection: async (connection) =>
      void (canWrite || (await connection.executeQuery(readOnly))),
  });
}

/** Opens a file or a URL. Unless `canWrite`, the database itself refuses to change. */
export async function connect(address: string, canWrite: boolean): Promise<Kysely<unknown>> {
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(address)?.[1]?.toLowerCase() ?? '';
  const dialects = new Map(
    Object.entries({ '': sqlite, postgres, postgresql: postgres, mysql, mariadb: mysql }),
  );
  const dialectFor = dialects.get(scheme);
  if (!dialectFor)
    throw new CliError(
      `A database is a SQLite file, or a postgres:// or mysql:// URL, not ${scheme}://.`,
    );
  const dialect = await dialectFor(address, canWrite);
  return new (await import('kysely')).Kysely({ dialect });
}
