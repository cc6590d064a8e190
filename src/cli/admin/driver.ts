import { CliError } from '../command.js';

/** How long to wait for a connection or a lock. */
export const WAIT_MS = 5000;

/** Imports Kysely and a driver, which are optional peers. */
export async function loadDriver<Driver>(
  driver: string,
): Promise<[typeof import('kysely'), Driver]> {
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
