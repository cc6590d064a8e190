import { join } from 'node:path';
import fs from 'fs-extra';
import { createEngine as createUnbuilt } from 'renderables';
import { withDashboard } from 'renderables/dashboard';
import { serveAssets } from 'renderables/http';
import { createEngine } from 'renderables/runtime';
import { expect, test } from 'vitest';
import { app } from '../support/app.js';
import { cli, failure, folder, projectDir, writeFiles } from '../support/index.js';

const BUILD = ['build', '--out', 'out/views.mjs', '--views', 'views'];
const load = async (dir) => (await import(join(dir, 'out/views.mjs'))).default;

test('every preview gives the same bytes built and unbuilt', async () => {
  const dir = folder();
  expect(cli(projectDir, ['build', '--out', join(dir, 'out/views.mjs')]).status).toBe(0);
  expect(fs.readFileSync(join(dir, 'out/views.mjs'), 'utf8')).not.toContain(projectDir);
  const options = withDashboard({ logger: { error() {} } });
  const engines = [createUnbuilt(options), createEngine({ ...options, compiled: await load(dir) })];
  const fixtures = join(projectDir, 'fixtures');
  const files = fs
    .readdirSync(fixtures, { recursive: true })
    .filter((name) => name.endsWith('.preview.ts'));
  let compared = 0;
  for (const file of files) {
    const { options: shared, ...examples } = await import(join(fixtures, file));
    for (const [name, example] of Object.entries(examples)) {
      const render = async (engine) => {
        const given = await (typeof example === 'function' ? example() : example);
        const { root, ...own } = 'root' in given ? given : { root: given };
        return engine.render(root, {
          ...shared,
          ...own,
          locals: { now: 0, ...shared?.locals, ...own.locals },
        });
      };
      expect(await render(engines[1]), `${file}: ${name}`).toBe(await render(engines[0]));
      compared++;
    }
  }
  expect(compared).toBeGreaterThanOrEqual(105);
});

test('the module is the same wherever it is built, and --check tells when it is stale', () => {
  const files = { 'views/a.hbs': '{{> b/c}}', 'views/b/c.hbs': '{{x}}' };
  const [dir, other] = [folder(files), folder(files)];
  expect(cli(dir, BUILD)).toMatchObject({
    status: 0,
    stdout: 'Wrote 2 templates and 0 assets to out/views.mjs.\n',
  });
  cli(other, BUILD);
  const text = (at) => fs.readFileSync(join(at, 'out/views.mjs'), 'utf8');
  expect(text(dir)).toBe(text(other));
  expect(fs.readdirSync(join(dir, 'out'))).toEqual(['views.d.mts', 'views.mjs']);

  expect(cli(dir, [...BUILD, '--check']).status).toBe(0);
  writeFiles(dir, { 'views/b/c.hbs': '{{y}}' });
  expect(cli(dir, [...BUILD, '--check'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('out of date. Run `renderables build` again'),
  });
  expect(text(dir)).toBe(text(other));
});

test('small assets are embedded byte for byte, and all are copied', async () => {
  const assets = {
    'a b.css': Buffer.from('\ufeffp { content: "\u2028é" }\r\n'),
    'logo.png': Buffer.from([137, 0, 255]),
    'empty.js': Buffer.alloc(0),
    'large.js': Buffer.alloc(2000, 'x'),
  };
  const dir = folder({ 'views/a.hbs': '{{asset name}}' });
  writeFiles(join(dir, 'public'), assets);
  const flags = [...BUILD, '--assets', 'public', '--embed', '1'];
  expect(cli(dir, flags).stderr).toContain('large.js is too large to embed');
  expect(cli(dir, [...flags, '--assets-out', 'cdn'])).toMatchObject({ status: 0, stderr: '' });

  const compiled = await load(dir);
  const engine = createEngine({ compiled });
  const unbuilt = createUnbuilt({
    views: join(dir, 'views'),
    assets: { dirs: join(dir, 'public') },
  });
  for (const [name, bytes] of Object.entries(assets)) {
    const url = await engine.renderTemplate('a', { name });
    expect(url).toBe(await unbuilt.renderTemplate('a', { name }));
    for (const copy of [name, decodeURIComponent(url.replace('/assets/', ''))])
      expect(fs.readFileSync(join(dir, 'cdn', copy))).toEqual(bytes);
    const response = await serveAssets(engine)(new Request(`http://localhost${url}`));
    if (name === 'large.js') expect(response.status).toBe(404);
    else expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes);
  }
  const moved = createEngine({ compiled, assets: { url: 'https://cdn.example/' } });
  expect(await moved.renderTemplate('a', { name: 'logo.png' })).toMatch(
    /^https:\/\/cdn\.example\/logo\./,
  );
  expect((await failure(engine.renderTemplate('a', { name: 'other-one.gif' }))).message).toContain(
    'Run `renderables build` again',
  );
});

test("the configuration's `build.nested` reaches the build", async () => {
  const dir = app({
    'renderables.config.js': `import { createEngine } from 'renderables';
      const templates = { box: '<svg>{{render Inner}}</svg>' };
      export default { engine: createEngine({ templates }), build: { nested: ['box'] } };`,
  });
  expect(cli(dir, ['build', '--out', 'out/views.mjs']).status).toBe(0);
  const Box = (depth) => ({
    name: 'Inner',
    template: 'box',
    children: depth > 1 ? [Box(depth - 1)] : [],
  });
  expect(await createEngine({ compiled: await load(dir) }).render(Box(4))).toBe(
    '<svg>'.repeat(4) + '</svg>'.repeat(4),
  );
});

test.each([
  [['build', '--views', 'views'], {}, 'as in: renderables build --out views.js'],
  [BUILD, { 'views/b.hbs': 'x\n{{#if a}}' }, 'b.hbs:2:1: The block {{#if}} is never closed'],
  [
    BUILD,
    { 'views/b.hbs': '{{#> a}}\n{{#if}}{{/if}}{{/a}}' },
    'b.hbs:2:1: "if" takes one argument',
  ],
  [BUILD, { 'out/views.mjs': 'export default 1;' }, 'is not a build, and is left alone'],
  [[...BUILD, '--embed', 'all'], {}, '--embed takes a number'],
  [[...BUILD, '--nested', 'aa'], {}, 'Did you mean "a"?'],
  [[...BUILD, '--assets-out', 'cdn'], {}, '--assets-out needs --assets'],
  [[...BUILD, '--assets', 'views', '--assets-out', 'views/cdn'], {}, 'is among the assets'],
])('%j with %j is refused, and writes nothing', (args, files, words) => {
  const dir = folder({ 'views/a.hbs': 'a', ...files });
  const before = fs.readdirSync(dir, { recursive: true });
  expect(cli(dir, args)).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  expect(fs.readdirSync(dir, { recursive: true })).toEqual(before);
});

test('a missing partial or helper is a warning', () => {
  const dir = folder({ 'views/a.hbs': '{{> gone}}\n{{lost 1}}' });
  const { status, stderr } = cli(dir, BUILD);
  expect(status).toBe(0);
  expect(stderr).toMatch(/a\.hbs:2:1.*"lost".*a\.hbs:1:1.*"gone"/s);
});
