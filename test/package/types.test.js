import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { projectDir, writeFiles } from '../support/index.js';
import { APPS, expectMarked, filesOf } from '../support/typed-apps.js';

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'renderables-types-')));
afterAll(() => fs.remove(scratch));

function npm(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync('npm', args, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim();
}
const install = (...names) =>
  npm(scratch, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...names);

function check(name) {
  const bin = join(scratch, 'node_modules/renderables/dist/bin.js');
  return spawnSync(process.execPath, [bin, 'check', '--types', ...APPS[name]], {
    cwd: join(scratch, name),
    encoding: 'utf8',
  });
}

beforeAll(() => {
  const tarball = npm(projectDir, 'pack', '--ignore-scripts', '--pack-destination', scratch)
    .split('\n')
    .at(-1);
  writeFiles(scratch, { 'package.json': '{}' });
  for (const name of Object.keys(APPS)) writeFiles(join(scratch, name), filesOf(name));
  install(join(scratch, tarball), '@types/node@20', '@types/express@5');
});

test('TypeScript is not installed with the package, and --types asks for it', () => {
  expect(check('typed').stderr).toContain('npm install --save-dev typescript');
});

// The kit's declarations use `NoInfer`, which came with 5.4. 7.0 and 7.1 differ in their APIs.
describe.each(['5.4', '5.9', '6.0', '7.0', '7.1'])('TypeScript %s', (version) => {
  beforeAll(() => void install(`typescript@~${version}.0`));

  test.each(Object.keys(APPS))('the app "%s" has the faults that it marks', (name) => {
    expectMarked(filesOf(name), check(name));
  });
});
