import { randomBytes } from 'node:crypto';
import { messageOf } from '../../errors.js';
import { connect } from '../admin/connect.js';
import { behindToken } from '../admin/token.js';
import { CliError, type Flags } from '../command.js';
import { listenLocally, portOf } from '../listen.js';

export async function run([address, ...others]: string[], flags: Flags): Promise<'running'> {
  if (!address || others.length > 0)
    throw new CliError('Give one database: a SQLite file, or a postgres:// or mysql:// URL.');
  const port = portOf(flags, 4000);
  const canWrite = flags.write === true;
  const db = await connect(address, canWrite);
  const { openAdmin } = await import('../../resources/create-admin.js');
  const { askForEverything } = await import('../../resources/model/open-all.js');
  const admin = await openAdmin(
    {
      db: db as never,
      // The rest of a URL may hold a password.
      brand:
        address
          .replace(/^\w+:\/\/(?:.*@)?[^/]*\/?([^?]*).*/s, '$1')
          .split(/[\\/]/)
          .at(-1) || 'Admin',
      auth: { user: () => ({}), loginUrl: '/' },
      can: (_user, action) => canWrite || ['list', 'view', 'export'].includes(action),
    },
    (tables) => (canWrite ? askForEverything(tables) : undefined),
  ).catch((error) => {
    throw new CliError(`The database cannot be read: ${messageOf(error) || error.code}`);
  });
  const token = randomBytes(24).toString('base64url');
  const origin = await listenLocally('The admin', port, behindToken(token, admin.fetch));
  console.log(
    `${canWrite ? 'Changes are saved' : 'Read-only; --write allows changes'}. Open ${origin}/?token=${token}`,
  );
  return 'running';
}
