import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectDir } from '../support/index.js';
import { dialect } from '../support/resources.js';

test.runIf(dialect === 'sqlite')("names and rows are typed from the application's Kysely", () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
  const args = ['node_modules/typescript/bin/tsc', ...flags.split(' '), 'test/resources/typed.ts'];
  const { status, stdout } = spawnSync(process.execPath, args, {
    cwd: projectDir,
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});
