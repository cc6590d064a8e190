import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Makes the tables of django_app.py and their first rows. It gives a function that reads them all. */
export async function django(address) {
  const script = join(import.meta.dirname, 'django_app.py');
  // Debian's packages are for Debian's Python, which need not be the first on PATH.
  const run = (command) =>
    promisify(execFile)('/usr/bin/python3', ['-B', script, address, command]);
  await run('create');
  return async () => JSON.parse((await run('read')).stdout);
}
