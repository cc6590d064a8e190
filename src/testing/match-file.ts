import { fileURLToPath } from 'node:url';
import { isCi } from './ci.js';
import { difference, isSet, readStored, writeStored } from './stored.js';

/**
 * Compares text with a file, and rejects with a diff if they differ. It writes the file if there is
 * none, or if `update` or `UPDATE_SNAPSHOTS=1` is set; but never in CI.
 *
 * @example
 * await matchFile('snapshots/user.html', await snapshot(engine, UserCard(ann)));
 */
export async function matchFile(
  path: string | URL,
  actual: string,
  options: { update?: boolean } = {},
): Promise<'same' | 'written'> {
  if (typeof actual !== 'string')
    throw new TypeError('`matchFile` compares a string. Await `snapshot` first.');
  const file = path instanceof URL ? fileURLToPath(path) : path;
  const stored = await readStored(file);
  const diff = stored === undefined ? undefined : difference(stored, actual);
  if (stored !== undefined && diff === undefined) return 'same';
  if (!isCi() && (stored === undefined || (options.update ?? isSet('UPDATE_SNAPSHOTS')))) {
    await writeStored(file, actual);
    return 'written';
  }
  const fix = isCi()
    ? 'Nothing is written in CI: update it locally, and commit it.'
    : 'If the change is right, run again with UPDATE_SNAPSHOTS=1.';
  throw new Error(
    diff
      ? `The snapshot differs from ${file}. ${fix}\n\n${diff}`
      : `There is no snapshot at ${file}. ${fix}`,
  );
}
