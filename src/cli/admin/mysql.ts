import type { Dialect } from 'kysely';
import type { Pool } from 'mysql2';
import { CliError } from '../command.js';
import { loadDriver, WAIT_MS } from './driver.js';
import { parseTls } from './mysql-tls.js';
import { readOnly } from './read-only.js';

const lacksTls = (pool: Pool): Promise<boolean> =>
  new Promise((resolve) =>
    pool.query('select 1', (error) => resolve(error?.code === 'HANDSHAKE_NO_SSL_SUPPORT')),
  );

export async function mysql(url: string, canWrite: boolean): Promise<Dialect> {
  if (!/^\w+:\/\/[^/]*\/[^?]/.test(url))
    throw new CliError('The URL must name a database, as in mysql://user@host/shop.');
  const { uri, ssl, isOptional } = parseTls(url);
  const [{ MysqlDialect, CompiledQuery }, { createPool }] =
    await loadDriver<typeof import('mysql2')>('mysql2');
  const options = { uri, connectTimeout: WAIT_MS };
  let pool = createPool({ ...options, ...(ssl && { ssl }) });
  if (isOptional && (await lacksTls(pool))) {
    pool.end(() => {});
    pool = createPool(options);
  }
  const dialect = new MysqlDialect({ pool: pool as never });
  return canWrite ? dialect : readOnly(dialect, CompiledQuery.raw);
}
