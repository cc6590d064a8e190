import type { Kysely } from 'kysely';
import { CliError } from '../command.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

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
