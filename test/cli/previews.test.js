import { join } from 'node:path';
import fs from 'fs-extra';
import * as admin from 'renderables/admin';
import * as dashboard from 'renderables/dashboard';
import { describe, expect, test } from 'vitest';
import { cli, folder, projectDir, writeFiles } from '../support/index.js';

const card = (data, more = '') => `{ template: 'card', data: ${JSON.stringify(data)}, ${more} }`;

describe("the package's own previews", () => {
  test('match their snapshots, and pass the check', () => {
    expect(cli(projectDir, ['snapshot'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d{3} same, 0 changed/),
    });
    expect(cli(projectDir, ['check'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^0 faults/),
    });
  });

  test('cover all 33 renderables of the dashboard and every component of the kit', () => {
    const dir = join(projectDir, 'fixtures');
    const files = fs
      .readdirSync(dir, { recursive: true })
      .filter((name) => name.endsWith('.preview.ts'));
    const source = files.map((name) => fs.readFileSync(join(dir, name), 'utf8')).join();
    const components = (module) => Object.keys(module).filter((name) => /^[A-Z]/.test(name));
    expect(components(dashboard)).toHaveLength(33);
    expect(
      [dashboard, admin]
        .flatMap(components)
        .filter((name) => !new RegExp(`\\b${name}\\(`).test(source)),
    ).toEqual([]);
  });
});

describe('snapshot', () => {
  test('it lists new, changed and obsolete examples, and writes only with --update outside CI', () => {
    const dir = folder({
      'views/card.hbs': '<p>{{v}}</p>',
      'a.preview.ts': `export const one = ${card({ v: 1 })}; export const two = async () => (${card({ v: 2 })});`,
    });
    const run = (args = [], env = {}) => cli(dir, ['snapshot', '--views', 'views', ...args], env);
    expect(run()).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('new: __snapshots__/a.preview/one.html'),
    });
    expect(run(['--update'], { CI: 'true' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('never written in CI'),
    });
    expect(fs.existsSync(join(dir, '__snapshots__'))).toBe(false);
    expect([run(['--update']).status, run().status]).toEqual([0, 0]);

    writeFiles(dir, { 'a.preview.ts': `export const one = ${card({ v: 3 })};` });
    const { status, stdout } = run();
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /changed: .*one.html\n[\s\S]*-<p>1<\/p>\n\+<p>3<\/p>[\s\S]*obsolete: .*two.html/,
    );
    run(['--update']);
    expect(fs.readdirSync(join(dir, '__snapshots__/a.preview'))).toEqual(['one.html']);
  });

  test('a preview may import through the paths of tsconfig.json', () => {
    const dir = folder({
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'src/card.ts': `export const card = ${card({})};`,
      'views/card.hbs': '',
      'a.preview.ts': "export { card } from '@/card';",
    });
    expect(cli(dir, ['snapshot', '--update', '--views', 'views']).stdout).toContain(
      '1 new, 0 obsolete, 0 failed',
    );
  });

  test('a broken preview fails with its line, and keeps its snapshots', () => {
    const dir = folder({
      'views/card.hbs': '',
      'a.preview.ts': '\nexport const one = {;',
      '__snapshots__/a.preview/one.html': 'kept',
    });
    expect(cli(dir, ['snapshot', '--update', '--views', 'views'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('failed: a.preview.ts:2:'),
    });
    expect(fs.existsSync(join(dir, '__snapshots__/a.preview/one.html'))).toBe(true);
  });

  test.each(['ts', 'mjs'])('it finds the engine in renderables.config.%s', (extension) => {
    const dir = folder({
      [`renderables.config.${extension}`]: `import { createEngine } from 'renderables';
        export default { engine: createEngine({ templates: { card: '{{shout v}}' }, helpers: { shout: (v) => v + '!' } }), previews: 'examples' };`,
      'examples/a.preview.mjs': `export const options = { outline: false }; export const one = { root: ${card({ v: 'a1' })}, mask: /1/ };`,
    });
    fs.ensureSymlinkSync(projectDir, join(dir, 'node_modules/renderables'));
    expect(cli(dir, ['snapshot', '-u'])).toMatchObject({ status: 0, stderr: '' });
    expect(fs.readFileSync(join(dir, 'examples/__snapshots__/a.preview/one.html'), 'utf8')).toBe(
      'a[masked]!\n',
    );
  });
});

describe('check', () => {
  test('it lists every fault with its place and a fix', () => {
    const dir = folder({
      'views/card.hbs': '<p>{{name}}</p>',
      'views/encoding.hbs': Buffer.from([0xe9]),
      'views/many.hbs':
        '{{> crad}}\n{{#if a}}{{formatDat a}}{{/if}}\n<script>"\\\\{{a}}"</script>\n{{#if b}}<script>{{/if}}{{c}}{{d}}</script>',
      'views/open.hbs': '<a href="x>',
      'views/other.hbs': '{{#*inline "crad"}}{{/inline}}{{asset "app.css"}}',
      'views/syntax.hbs': 'a\n {{#each a}}',
      'assets/app.js': '',
      'a.preview.js': `export const one = ${card({ nmae: 1 }, "fallback: { template: 'card', data: { name: 1 } }")};\nexport const two = ${card({ name: 1 }, "scripts: ['ap.js']")};`,
      'package.json': '{ "type": "module" }',
    });
    const { status, stdout } = cli(dir, ['check', '--views', 'views', '--assets', 'assets']);
    expect(status).toBe(1);
    expect(stdout.trim().split('\n')).toEqual(
      [
        /^a.preview.js:2:1: .*"ap.js".*Did you mean "app.js"/,
        /^views\/card.hbs:1:4: .*no key "name"/,
        /^views\/encoding.hbs:1:1: .*Save it as UTF-8/,
        /^views\/many.hbs:1:1: .*Did you mean "card"/,
        /^views\/many.hbs:2:10: .*Did you mean "formatDate"/,
        /^views\/many.hbs:3:12: .*backslash/,
        /^views\/many.hbs:4:1: .*Make every branch/,
        /^views\/open.hbs:1:1: .*Close the tags/,
        /^views\/other.hbs:1:31: .*"app.css" does not exist/,
        /^views\/syntax.hbs:2:2: .*Add \{\{\/each\}\}/,
        /^10 faults in 6 templates and 2 examples/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('it passes what only looks wrong out of its place', () => {
    const dir = folder({
      'views/layout.hbs':
        '<script>{{> code}}{{slot "js"}}</script>{{> content}}{{#> absent}}a{{/absent}}{{> open}}{{v}}</script>',
      'views/code.hbs': 'if (a<b) {{#if x}}f("{{v}}"){{else}}g(a>b){{/if}} {{v}}',
      'views/open.hbs': '<script>',
      'views/page.hbs':
        '{{#> layout}}{{#*inline "content"}}{{this.fn 1}}{{/inline}}{{/layout}}{{#fill "js"}}{{#if x}}a<b{{/if}};{{v}}{{/fill}}{{#each a as |f|}}{{f 1}}{{/each}}',
    });
    expect(cli(dir, ['check', '--views', 'views'])).toMatchObject({
      status: 0,
      stdout: '0 faults in 4 templates and 0 examples.\n',
    });
  });
});
