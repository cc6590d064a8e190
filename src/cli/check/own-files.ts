import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFile } from '../../support/package-file.js';

const PACKAGE = fileURLToPath(packageFile('.'));

/** Whether a template is the user's to mend, and not the kit's or another package's. */
export const isUsersFile = (file: string): boolean =>
  !file.includes(`${sep}node_modules${sep}`) &&
  (process.cwd() + sep === PACKAGE || !file.startsWith(`${PACKAGE}views${sep}`));
