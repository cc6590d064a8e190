import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Dialect } from 'kysely';
import type Libsql from 'libsql';
import { CliError } from '../command.js';
import { loadDriver, WAIT_MS } from './driver.js';

const IDLE_MS = 250;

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

function identifyFile(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev}:${stats.ino}`;
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}

/**
 * The database that is at a path now. An open connection would go on writing to a deleted file, and its
 * write-ahead log would be replayed into a file that took its place. So an idle one is closed.
 */
class SqliteFile {
  readonly #path: string;
  readonly #open: () => Libsql.Database;
  #opened: { database: Libsql.Database; identity: string } | undefined;
  readonly #idle = setTimeout(() => this.inTransaction || this.close(), IDLE_MS).unref();

  constructor(path: string, open: () => Libsql.Database) {
    this.#path = path;
    this.#open = open;
  }

  get inTransaction(): boolean {
    return this.#opened?.database.inTransaction ?? false;
  }

  prepare(sql: string) {
    this.#idle.refresh();
    const identity = identifyFile(this.#path);
    if (this.#opened && this.inTransaction) {
      if (identity !== this.#opened.identity && !/^rollback\b/i.test(sql))
        throw this.#unavailable('was deleted or replaced during a transaction');
      return this.#opened.database.prepare(sql);
    }
    if (identity !== this.#opened?.identity) this.close();
    // Opening it would make an empty one.
    if (identity === undefined) throw this.#unavailable('has been deleted');
    this.#opened ??= { database: this.#open(), identity };
    return this.#opened.database.prepare(sql);
  }

  close(): void {
    if (!this.#opened) return;
    this.#opened.database.close();
    this.#opened = undefined;
    // libsql holds the file until each of its statements has been collected.
    collectGarbage();
  }

  #unavailable(why: string): Error {
    return Object.assign(new Error(`The file "${this.#path}" ${why}.`), {
      code: 'SQLITE_CANTOPEN',
    });
  }
}

export async function sqlite(given: string, canWrite: boolean): Promise<Dialect> {
  await assertSqliteFile(given);
  const [{ SqliteDialect }, Database] = await loadDriver<typeof Libsql>('libsql');
  // libsql would take a path such as "file:a" for a URL.
  const path = resolve(given);
  const file = new SqliteFile(path, () => {
    const database = new Database(path);
    database.exec(
      `pragma busy_timeout = ${WAIT_MS}; pragma foreign_keys = on; pragma query_only = ${!canWrite}`,
    );
    return database;
  });
  return new SqliteDialect({ database: file as never });
}
