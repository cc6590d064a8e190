import type { Dialect } from 'kysely';
import { CliError } from '../command.js';
import { loadDriver, WAIT_MS } from './driver.js';
import { readOnly } from './read-only.js';

const IS_ABOUT_ENCRYPTION = /ssl|tls|^gssencmode$|^channel_binding$/i;
const ALLOWS_CLEAR = /^(?:disabled?|allow|prefer(?:red)?|false|off|no|0|)$/i;

/** The setting that rules out a connection in the clear, however it is spelt. */
function findDemand(url: string): string | undefined {
  const settings = [...new URLSearchParams(/\?(.*)/s.exec(url)?.[1])].filter(
    ([name]) => IS_ABOUT_ENCRYPTION.test(name) && name !== 'uselibpqcompat',
  );
  const isMode = ([name]: [string, string]) => /^ssl(?:[-_]?mode)?$/i.test(name);
  // With a mode, the other settings only say how to encrypt.
  const deciding: [string, string][] = settings.some(isMode)
    ? settings.filter(isMode)
    : [...settings, ['PGSSLMODE', process.env.PGSSLMODE ?? '']];
  return deciding.find(([, value]) => !ALLOWS_CLEAR.test(value))?.[0];
}

export async function postgres(connectionString: string, canWrite: boolean): Promise<Dialect> {
  const [{ PostgresDialect, CompiledQuery }, { Client, Pool }] =
    await loadDriver<typeof import('pg')>('pg');
  const demand = findDemand(connectionString);
  // pg ignores what it does not know, and its first versions do not know `sslmode`.
  if (demand && !new Client({ connectionString }).ssl)
    throw new CliError(
      `${demand} asks for encryption, but the installed pg would ignore it and connect in the clear. Put sslmode=verify-full in the URL. If it is there, run: npm install pg@latest`,
    );
  const pool = new Pool({ connectionString, connectionTimeoutMillis: WAIT_MS });
  // Unheard, a lost connection would end the process. The next query reports it.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const dialect = new PostgresDialect({ pool });
  return canWrite ? dialect : readOnly(dialect, CompiledQuery.raw);
}
