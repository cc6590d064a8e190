import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fs from 'fs-extra';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { projectDir, writeFiles } from '../support/index.js';

const scratch = fs.mkdtempSync(join(tmpdir(), 'renderables-package-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
afterAll(() => fs.remove(scratch));

function packed() {
  const output = run(projectDir, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  return join(scratch, output.trim().split('\n').at(-1));
}

/** A repository of the working tree as it is, committed or not. */
function repository() {
  const dir = join(scratch, 'repository');
  const files = run(
    projectDir,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const file of files.split('\0')) {
    if (file && fs.existsSync(join(projectDir, file)))
      fs.copySync(join(projectDir, file), join(dir, file));
  }
  run(dir, 'git', 'init');
  run(dir, 'git', 'add', '.');
  run(
    dir,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-m',
    'Copy',
  );
  return `git+${pathToFileURL(dir)}`;
}

describe.each([packed, repository])('installed from $name', (source) => {
  const app = join(scratch, `app-${source.name}`);

  beforeAll(() => {
    writeFiles(app, {
      'package.json': '{ "type": "module" }',
      'views/page.hbs': '<p>{{v}}</p>',
      'tree.json': '{ "template": "page", "data": { "v": "<" } }',
    });
    fs.copySync(join(import.meta.dirname, 'consumer'), app);
    run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source());
  });

  test('the command renders a page', () => {
    expect(run(app, 'npx', 'renderables', 'render', 'tree.json', '--views', 'views')).toBe(
      '<p>&lt;</p>',
    );
  });

  test('require() works', () => {
    const script =
      "require('renderables').createEngine({ views: 'views' }).renderTemplate('page', { v: 1 }).then(console.log)";
    expect(run(app, 'node', '--input-type=commonjs', '-e', script)).toBe('<p>1</p>\n');
  });

  test('a strict TypeScript program type-checks', () => {
    expect(run(app, 'node', join(projectDir, 'node_modules/typescript/bin/tsc'))).toBe('');
  });
});
