import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fs from 'fs-extra';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { followExamples } from '../support/examples.js';
import { projectDir, writeFiles } from '../support/index.js';

const scratch = fs.mkdtempSync(join(tmpdir(), 'renderables-package-'));
function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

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

  test("require() gives express-handlebars' callable module", () => {
    const script =
      "require('renderables/express-handlebars')({ defaultLayout: false })('views/page.hbs', { v: 1 }).then(console.log)";
    expect(run(app, 'node', '--input-type=commonjs', '-e', script)).toBe('<p>1</p>\n');
  });

  test.runIf(source === packed)("the README's examples run", () =>
    followExamples(join(projectDir, 'README.md'), app),
  );

  test('every entry point but that for Kysely loads with only its dependencies', () => {
    const { exports } = fs.readJsonSync(join(projectDir, 'package.json'));
    const names = Object.keys(exports)
      .filter((key) => exports[key].types && key !== './resources')
      .map((key) => `renderables${key.slice(1)}`);
    const script = `String(${JSON.stringify(names)}.filter((name) => Object.keys(require(name)).length > 0).length)`;
    expect(run(app, 'node', '--input-type=commonjs', '-p', script)).toBe(`${names.length}\n`);
  });

  test('a strict TypeScript program type-checks', () => {
    const tsc = (config) =>
      run(app, 'node', join(projectDir, 'node_modules/typescript/bin/tsc'), '-p', config);
    expect(tsc('tsconfig.json')).toBe('');
    if (source !== packed) return;
    run(
      app,
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      '@types/node@20',
      '@types/express@5',
      'fastify@5',
      'hono@4',
      'kysely@0.28',
      'zod@4',
    );
    expect(run(app, 'node', '-p', "typeof require('renderables/resources').createAdmin")).toBe(
      'function\n',
    );
    expect(tsc('tsconfig.servers.json')).toBe('');
    expect(tsc('tsconfig.init.json')).toBe('');
  });
});

test('publint and are-the-types-wrong find no fault', () => {
  const tarball = packed();
  expect(run(projectDir, 'npx', 'publint', '--strict', tarball)).toContain('All good');
  // Node 20.19 can require() a module, which this rule predates.
  const flags = ['--ignore-rules', 'cjs-resolves-to-esm'];
  expect(run(projectDir, 'npx', 'attw', tarball, ...flags)).toContain('No problems found');
});
