import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { app } from '../support/app.js';
import { blocksOf } from '../support/examples.js';
import { projectDir } from '../support/index.js';
import { dialect } from '../support/resources.js';

test.runIf(dialect === 'sqlite')("names and rows are typed from the application's Kysely", () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
  const { text } = blocksOf(join(projectDir, 'docs/resources.md')).find(
    ({ language }) => language === 'ts',
  );
  const example = join(app({ 'example.ts': text }), 'example.ts');
  const args = [
    'node_modules/typescript/bin/tsc',
    ...flags.split(' '),
    'test/resources/typed.ts',
    example,
  ];
  const { status, stdout } = spawnSync(process.execPath, args, {
    cwd: projectDir,
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});
