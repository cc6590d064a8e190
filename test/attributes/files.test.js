import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createEngine } from 'renderables';
import { withAdmin } from 'renderables/admin';
import { createEngine as createBuilt } from 'renderables/runtime';
import { expect, test } from 'vitest';
import { cli, failure, folder, writeFiles } from '../support/index.js';

const PAGE = '<P G-INNER-TEXT=[[.a]]>\n</P>\n<b title="é\nü" g-if=true></b>';

test.each([
  ['a byte-order mark', `\ufeff${PAGE}`],
  ['CRLF', PAGE.replaceAll('\n', '\r\n')],
  ['CR', PAGE.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${PAGE}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${PAGE}`, 'utf16le').swap16()],
])('a file with %s gives the same', async (_, content) => {
  const engine = createEngine({ views: folder({ 'a.htm': content }) });
  expect(await engine.renderTemplate('a', { a: 1 })).toBe('<P>1</P>\n<b title="é\nü"></b>');
});

test('a template in a legacy encoding is refused, by any of its names', async () => {
  const engine = createEngine({
    views: folder({ 'a.htm': Buffer.from('<p g-define="b">é</p>', 'latin1') }),
  });
  for (const attempt of [() => engine.renderTemplate('b'), () => engine.preload()])
    expect(await failure(attempt())).toMatchObject({ code: 'INVALID_ENCODING' });
});

test('a page with no directive fails nothing and hides nothing', async () => {
  const dir = folder({
    'views/old.htm':
      '<p class="row g-lg-2" data-g-event="x" title="[[ id ]]">{{#if<li></b><!-- open',
    'views/latin.htm': Buffer.from('<p>é', 'latin1'),
    'views/binary.htm': Buffer.from([0, 255, 1]),
    'views/main.htm': 'stray',
    'more/main.hbs': 'meant',
  });
  const engine = createEngine({
    views: [join(dir, 'views'), join(dir, 'more')],
    templates: { 'x.htm': '{{a}}' },
  });
  await engine.preload();
  expect(await engine.renderTemplate('main')).toBe('meant');
  expect(await engine.renderTemplate('x.htm', { a: 1 })).toBe('1');
  expect(await engine.renderTemplate('old')).toContain('{{#if<li></b>');
  expect(cli(dir, ['check', '--views', 'views'])).toMatchObject({ status: 0 });
  expect(cli(dir, ['build', '--views', 'views', '--out', 'out.js'])).toMatchObject({ status: 0 });
});

test('a name that two files define needs its file', async () => {
  const views = folder({ 'a.htm': '<p g-define="x">a</p>', 'ui/b.htm': '<p g-define="x">b</p>' });
  const engine = createEngine({ views });
  await engine.preload();
  expect((await failure(engine.renderTemplate('x'))).message).toContain('Write "a#x" or "ui/b#x"');
  expect((await failure(engine.renderTemplate('ui/b'))).message).toContain('"ui/b#x"');
  expect(await engine.renderTemplate('ui/b#x')).toBe('<p>b</p>');
  expect((await failure(engine.renderTemplate('../a#x'))).code).toBe('INVALID_NAME');
});

test("a file replaces one of the kit's, and uses the kit", async () => {
  const views = folder({
    'admin/badge.htm': '<h1>Sample</h1><em g-define="badge" g-inner-text="[[ .text ]]"></em>',
    'main.htm': '<p g-use="Badge" g-override-att="text" text="new">sample</p>',
  });
  expect(await createEngine(withAdmin({ views })).renderTemplate('main')).toBe('<em>new</em>');
});

test('`dev` sees a definition change, move and become ambiguous', async () => {
  const views = folder({ 'main.htm': '<p g-use="x"></p>', 'a.htm': '<p g-define="x">1</p>' });
  const engine = createEngine({ views, dev: true });
  const render = () => engine.render({ template: 'main', cache: { key: 'k', ttl: 60_000 } });
  expect(await render()).toBe('<p>1</p>');
  writeFiles(views, { 'a.htm': '<p g-define="x">2</p>' });
  expect(await render()).toBe('<p>2</p>');
  writeFiles(views, { 'a.htm': '<p g-define="y"></p>', 'b.htm': '<p g-define="x">3</p>' });
  expect(await render()).toBe('<p>3</p>');
  writeFiles(views, { 'c.htm': '<p g-define="x">4</p>' });
  expect((await failure(engine.renderTemplate('main'))).code).toBe('DUPLICATE_NAME');
});

test('`check` reports each fault at its place', () => {
  const dir = folder({
    'views/ui.htm': '<p g-define="card" g-define-slot="top"></p><p g-define="x"></p>',
    'views/twin.htm': '<p g-define="x"></p>',
    'views/a.htm':
      '<p g-use="crd"></p>\n<p g-use="card"><b g-use-slot="tp"></b></p>\n<p g-use="x"></p>',
    'views/b.htm': '<p g-iff></p>',
    'views/good.htm':
      '<p g-use="card" g-override-att="id" id="a"><b g-use-slot="top" g-if="[[ .a ]]"></b></p>',
  });
  expect(cli(dir, ['check', '--views', 'views']).stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/a.htm:1:4.*Did you mean "card"/),
    expect.stringMatching(/a.htm:2:20.*Did you mean "top"/),
    expect.stringMatching(/a.htm:3:4.*ambiguous/),
    expect.stringMatching(/b.htm:1:4.*Did you mean "g-if"/),
    expect.stringMatching(/^4 faults/),
  ]);
});

test('`build` writes them under all their names', async () => {
  const dir = folder({
    'views/ui.htm': '<p g-define="card" id="a" g-inner-text="[[ .a ]]"></p>',
    'views/main.htm': '<b g-use="card" g-override-att="id" id="b"></b><b g-inner-use="card"></b>',
  });
  expect(cli(dir, ['build', '--views', 'views', '--out', 'out.mjs']).status).toBe(0);
  const { default: compiled } = await import(pathToFileURL(join(dir, 'out.mjs')));
  const engine = createBuilt({ compiled });
  expect(await engine.renderTemplate('main', { a: 1 })).toBe('<p id="b">1</p><b>1</b>');
  for (const name of ['card', 'ui#card', 'ui.htm#card'])
    expect(await engine.renderTemplate(name, { a: 1 })).toBe('<p id="a">1</p>');
});
