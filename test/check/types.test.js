import { spawn } from 'node:child_process';
import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { app } from '../support/app.js';
import { bin, cli, folder, projectDir, writeFiles } from '../support/index.js';
import { APPS, expectMarked, filesOf, PROBLEM } from '../support/typed-apps.js';

const FLAGS = ['check', '--types', '--views', 'views'];
const small = {
  'tsconfig.json': '{ "compilerOptions": { "strict": true, "types": [] } }',
  'page.ts': "export const page = { template: 'page', data: { name: 'Ann' } };\n",
  'views/page.hbs': '{{name}}',
};

test.each(Object.entries(APPS))('the app "%s" has the faults that it marks', (name, flags) => {
  const files = filesOf(name);
  const result = cli(app(files), ['check', '--types', ...flags]);
  expectMarked(files, result);
  expect(result.status).toBe(1);
  if (name !== 'typed') return;
  expect(result.stdout).toContain('  views/orphan.hbs: no code was found that renders it\n');
  expect(result.stdout).toContain('  views/unknown.hbs: other\n');
});

describe('working code draws no report, and a typo beside it does', () => {
  const view = (more) =>
    `import express from 'express';\nimport { engine } from 'renderables/express-handlebars';\nconst app = express();\n${more}`;
  test.each(
    Object.entries({
      "Mongoose's populated fields and virtuals": {
        'app.js': view(`import mongoose from 'mongoose';
          const schema = new mongoose.Schema({ title: String, user: mongoose.Schema.Types.ObjectId });
          schema.virtual('url').get(() => '/');
          const Post = mongoose.model('Post', schema);
          app.get('/', async (req, res) => res.render('page', { posts: await Post.find().populate('user').lean() }));`),
        'views/page.hbs':
          '{{#each posts}}{{user.name}} {{url}}\n{{titel}} {{! fault: Did you mean "title"? }}\n{{/each}}',
      },
      'the columns of a row that keeps them in dataValues': {
        'orm.d.ts': 'declare function findAll(): { dataValues: object; save(): void }[];',
        'app.js': view("app.get('/', (req, res) => res.render('page', { rows: findAll() }));"),
        'views/page.hbs':
          '{{#each rows}}{{title}}{{/each}}\n{{rosw}} {{! fault: Did you mean "rows"? }}',
      },
      'a loader that a generic function puts behind a proxy': {
        'app.js': `/** @template T @param {() => T} load @returns {() => T} */
          const watched = (load) => new Proxy(load, {});
          export const page = { template: 'page', data: watched(() => ({ name: 'Ann' })) };`,
        'views/page.hbs': '{{name}}\n{{nmae}} {{! fault: Did you mean "name"? }}',
      },
      'arguments that no caller gives yet': {
        'app.js': "export const page = { template: 'page', data: { user: 'Ann' } };",
        'views/page.hbs': '{{> button label="OK"}}{{component "chip" label="New"}}',
        'views/button.hbs':
          '{{#if icon}}{{icon.name}}{{/if}}{{extraClass}}\n{{lable}} {{! fault: Did you mean "label"? }}',
        'views/chip.hbs': '{{label}} {{tone}}\n{{user}} {{! fault: no key "user" }}',
      },
      'helpers and components that only the code shows': {
        'app.js': `import { createEngine } from 'renderables';
          const Chip = () => ({ template: 'chip', data: { text: 'New' } });
          const engine = createEngine({ views: 'views', helpers: { shout: (text) => text }, components: { Chip } });
          engine.render({ template: 'page', data: { name: 'Ann' } });`,
        'views/page.hbs':
          '{{shout name}}{{component "Chip"}}\n{{shuot name}} {{! fault: Did you mean "shout"? }}',
        'views/chip.hbs': '{{text}}\n{{txet}} {{! fault: Did you mean "text"? }}',
      },
      "a view engine's own folders of partials": {
        'app.js': view(`const join = (...parts) => parts.join('/');
          app.engine('hbs', engine({ partialsDir: ['views/includes', join('views', 'more')] }));
          app.get('/', (req, res) => res.render('page', { name: 'Ann' }));`),
        'views/page.hbs': '{{> head}}{{> foot}}',
        'views/includes/head.hbs': '{{name}}',
        'views/more/foot.hbs': '{{nmae}} {{! fault: Did you mean "name"? }}',
      },
      'data from a wrapper of res.render, or defined later': {
        'app.js': view(`app.use((req, res, next) => {
            const { render } = res;
            res.render = (name, data) => render.call(res, name, { ...data, visitor: 'Ann' });
            next();
          });
          /** @returns {{ id: number }[]} */
          const load = () => JSON.parse('[]');
          app.get('/', (req, res) => {
            const rows = load();
            for (const row of rows) Object.defineProperty(row, 'slug', { value: 'a' });
            res.render('page', { rows });
          });`),
        'views/page.hbs':
          '{{visitor}}{{#each rows}}{{slug}}{{/each}}\n{{vistor}} {{! fault: Did you mean "visitor"? }}',
      },
      'a child that is named after its class': {
        'app.js': `class Widget { get name() { return this.constructor.name; } template = 'widget'; }
          class Left extends Widget {}
          export const page = { template: 'page', data: { day: new Date() }, children: [new Left()] };`,
        'views/page.hbs': '{{render Left}}\n{{day.getFullYear}} {{! fault: is a method }}',
        'views/widget.hbs': '',
      },
      'a line that is marked': {
        'app.js': "export const page = { template: 'page', data: { name: 'Ann' } };",
        'views/page.hbs':
          '{{a}} {{! types: ok }}\n{{!-- types: ok --}}\n{{b}}\n{{c}} {{! fault: no key "c" }}\n{{> plain}}',
        'views/plain.htm': '<!-- types: ok -->\n<p g-inner-text="[[ .d ]]"></p>',
      },
    }),
  )('%s', (_, files) => {
    const jsconfig = '{ "compilerOptions": { "module": "NodeNext", "types": [] } }';
    expectMarked(files, cli(app({ 'jsconfig.json': jsconfig, ...files }), FLAGS));
  });
});

test('files with a byte-order mark, CRLF or UTF-16 give the same places', () => {
  const files = {
    ...small,
    'page.ts': `\uFEFF// é😀\r\n/* é */ ${small['page.ts']}`,
    'views/page.hbs': Buffer.from('\uFEFFé\r\né {{nmae}}', 'utf16le'),
  };
  expect(cli(app(files), FLAGS).stdout).toBe(
    'views/page.hbs:2:5 - error TS2339: The data has no key "nmae". Did you mean "name"? (data from page.ts:2:29)\n1 fault in 1 template.\n',
  );
});

test('factories that multiply without end are cut short, and others are still checked', () => {
  const level = (n) =>
    `export const f${n} = (x: object): object => ({ ...f${(n + 1) % 40}({ x }), ...f${(n + 2) % 40}([x]), data: f${(n + 3) % 40}(x), children: [f${n}(x)] });`;
  const source = `${Array.from({ length: 40 }, (_, n) => level(n)).join('\n')}\nexport const deep = { ...f0({}), template: 'deep' };`;
  const files = {
    ...small,
    'deep.ts': source,
    'views/deep.hbs': '{{a.b}}{{> deep}}{{> deep}}{{> deep}}',
    'views/page.hbs': '{{nmae}}',
  };
  expect(cli(app(files), FLAGS).stdout).toMatch(/^views\/page.hbs:1:3 - .*Did you mean "name"/m);
});

describe('what stops it is named', () => {
  test('no TypeScript', () => {
    expect(cli(folder(small), FLAGS, { NODE_PATH: '' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('npm install --save-dev typescript'),
    });
  });

  test('a TypeScript that is too old', () => {
    const dir = folder({
      ...small,
      'node_modules/typescript/package.json': '{ "version": "4.9.5" }',
    });
    expect(cli(dir, FLAGS).stderr).toContain('TypeScript 5, 6 and 7, but this project has 4.9.5');
  });

  test('no tsconfig', () => {
    const dir = app({ 'views/page.hbs': '' });
    expect(cli(dir, FLAGS)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('needs a tsconfig.json'),
    });
    expect(cli(dir, [...FLAGS, '--project', 'x.json']).stderr).toContain(
      '--project x.json is neither',
    );
  });

  test('a tsconfig that only refers to others', () => {
    const dir = app({
      ...small,
      'tsconfig.json': '{ "files": [], "references": [{ "path": "app.json" }] }',
      'app.json': small['tsconfig.json'],
    });
    expect(cli(dir, FLAGS).stderr).toContain('includes no files');
    expect(cli(dir, [...FLAGS, '--project', 'app.json'])).toMatchObject({
      status: 0,
      stdout: '0 faults in 1 template.\n',
    });
  });

  test.each([
    [
      'page.ts',
      'const = ;',
      /^page.ts:1:7 - error TS[\s\S]*does not compile.*No template was checked/,
    ],
    [
      'tsconfig.json',
      '{ "compilerOptions": { "strct": true } }',
      /^tsconfig.json:\d+:\d+ - error TS[\s\S]*No template was checked/,
    ],
    [
      'more.ts',
      'export const n: number = "";',
      /^more.ts:1:14 - error TS2322[\s\S]*does not compile[\s\S]*0 faults/,
    ],
  ])('an error in %s', (file, text, stdout) => {
    expect(cli(app({ ...small, [file]: text }), FLAGS)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(stdout),
    });
  });
});

test('--watch checks again when a template or the code changes', async () => {
  const dir = app(small);
  const child = spawn(process.execPath, [bin, ...FLAGS, '--watch'], { cwd: dir });
  onTestFinished(() => child.kill());
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  async function round() {
    await vi.waitFor(() => expect(output).toMatch(/Watching for file changes\.\n$/), 60_000);
    const lines = output.trim().split('\n');
    output = '';
    return lines.map((line) => line.replace(/^\[\d\d:\d\d:\d\d\] /, ''));
  }
  expect(await round()).toEqual([
    'Starting compilation in watch mode...',
    '0 faults in 1 template.',
    'Found 0 errors. Watching for file changes.',
  ]);
  writeFiles(dir, { 'views/page.hbs': '{{title}}' });
  expect(await round()).toEqual([
    'File change detected. Starting incremental compilation...',
    expect.stringMatching(PROBLEM),
    '1 fault in 1 template.',
    'Found 1 error. Watching for file changes.',
  ]);
  writeFiles(dir, { 'page.ts': small['page.ts'].replace('name', 'title') });
  expect((await round()).at(-1)).toBe('Found 0 errors. Watching for file changes.');
});

test('plain check lists the templates that no preview rendered', () => {
  const dir = app({
    'renderables.config.js':
      "import { createEngine } from 'renderables'; import { withAdmin } from 'renderables/admin';\nexport default { engine: createEngine(withAdmin({ views: 'views' })) };",
    'a.preview.js': "export const one = { template: 'page', data: { no: false } };",
    'views/page.hbs': '{{> used}}{{#if no}}{{> skipped}}{{/if}}{{component "chip"}}',
    'views/used.hbs': '',
    'views/skipped.hbs': '',
    'views/chips.htm': '<b g-define="chip"></b><i g-define="other"></i>',
  });
  expect(cli(dir, ['check'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /example\.\nNo preview rendered 2 templates:\n {2}views\/skipped.hbs\n {2}views\/chips.htm#other\n$/,
    ),
  });
});

test("typos in the kit's templates are found, also where the data is loaded", () => {
  const dir = folder();
  fs.copySync(join(projectDir, 'views'), dir);
  const names = ['badge', 'chart', 'confirm', 'noted-field', 'stat', 'table'];
  for (const name of names) fs.appendFileSync(join(dir, `admin/${name}.hbs`), '{{misspelt}}');
  const { stdout } = cli(projectDir, ['check', '--types', '--views', dir]);
  for (const name of names) expect(stdout).toMatch(new RegExp(`admin/${name}.hbs:.*"misspelt"`));
});
