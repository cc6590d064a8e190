import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fs from 'fs-extra';
import { createEngine } from 'renderables';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, folder, writeFiles } from '../support/index.js';

const clean = '{{#if v}}\n<p>café {{v}}</p>\n{{/if}}\n';
const utf16 = Buffer.from(`\ufeff${clean}`, 'utf16le');

test.each([
  ['a UTF-8 BOM', `\ufeff${clean}`],
  ['UTF-16LE', utf16],
  ['UTF-16BE', Buffer.from(utf16).swap16()],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
])('a template saved with %s gives the same output', async (_, content) => {
  const engine = createEngine({ views: folder({ 't.hbs': content }) });
  expect(await engine.renderTemplate('t', { v: 1 })).toBe('<p>café 1</p>\n');
});

test.each([
  [Buffer.from(clean, 'latin1'), /t\.hbs:2: .*Windows-1252/],
  [Buffer.from(clean, 'utf16le'), /t\.hbs: .*UTF-16 without a byte-order mark/],
])(
  'another encoding is an error that names the file and the encoding (%#)',
  async (content, message) => {
    const error = await failure(
      createEngine({ views: folder({ 't.hbs': content }) }).renderTemplate('t'),
    );
    expect(error.code).toBe('INVALID_ENCODING');
    expect(error.message).toMatch(message);
  },
);

test('names use forward slashes, behind a symlink and after the working directory changes', async () => {
  const dir = folder({
    'my views/admin/users/row.hbs': 'row',
    'my views/page.html': '{{> admin/users/row}}',
  });
  fs.symlinkSync(join(dir, 'my views'), join(dir, 'link'));
  fs.symlinkSync(join(dir, 'my views'), join(dir, 'my views/loop'));
  const before = process.cwd();
  onTestFinished(() => process.chdir(before));
  process.chdir(dir);
  const engine = createEngine({ views: 'link' });
  process.chdir('/');
  await engine.preload();
  expect(await engine.renderTemplate('page')).toBe('row');
});

test.each(['../secret', 'a/../../secret', '/etc/hostname', 'C:/secret', '..\\secret', 'a\0b', ''])(
  'the name %j is refused',
  async (name) => {
    const dir = folder({ 'secret.hbs': 'secret', 'views/a/t.hbs': '{{> (lookup . "name")}}' });
    const engine = createEngine({ views: join(dir, 'views') });
    expect((await failure(engine.renderTemplate(name))).code).toBe('INVALID_NAME');
    expect((await failure(engine.renderTemplate('a/t', { name }))).code).toBe('INVALID_NAME');
    expect(engine.hasTemplate(name)).toBe(false);
  },
);

test('the first root wins, prefixes apply, and memory comes last', async () => {
  const mine = folder({
    'kit/a.hbs': 'mine',
    'page.handlebars': '{{> kit/a}} {{> kit/b}} {{> c}}',
  });
  const kit = folder({ 'a.hbs': 'kit a', 'b.hbs': 'kit b' });
  const engine = createEngine({
    views: [mine, { dir: pathToFileURL(kit), prefix: 'kit' }],
    templates: { page: 'memory', c: 'c' },
  });
  expect(await engine.renderTemplate('page')).toBe('mine kit b c');
  expect(['kit/b', 'b', 'c'].map(engine.hasTemplate)).toEqual([true, false, true]);
});

test('templates load on first use, and preload finds a broken one', async () => {
  const dir = folder({ 'good.hbs': 'ok', 'broken.hbs': '{{#if}' });
  const engine = createEngine({ views: dir });
  expect(await engine.renderTemplate('good')).toBe('ok');
  expect((await failure(engine.preload())).file).toBe(join(dir, 'broken.hbs'));
});

test('after preload, the disk is not needed', async () => {
  const dir = folder({ 'a.hbs': '{{> b}}', 'b.hbs': 'b' });
  const engine = createEngine({ views: dir });
  await engine.preload();
  fs.emptyDirSync(dir);
  expect(await engine.renderTemplate('a')).toBe('b');
});

test('an unknown template suggests the nearest, or says where it looked', async () => {
  const engine = createEngine({ views: [folder({ 'users/view.hbs': '' }), '/no/such/views'] });
  expect((await failure(engine.renderTemplate('user/view'))).message).toContain(
    'Did you mean "users/view"?',
  );
  expect((await failure(engine.renderTemplate('zzz'))).message).toContain(
    '/no/such/views (which does not exist)',
  );
});

test('in dev mode, each render reflects the disk', async () => {
  const dir = folder({ 'page.hbs': '[{{> part}}]' });
  const engine = createEngine({ views: dir, dev: true });
  const page = () => engine.renderTemplate('page').catch((error) => error.code);
  const steps = [
    [undefined, 'TEMPLATE_NOT_FOUND'],
    ['a', '[a]'],
    ['b', '[b]'],
    ['{{#if}}', 'SYNTAX'],
    [Buffer.from([0xe9]), 'INVALID_ENCODING'],
    ['c', '[c]'],
    [undefined, 'TEMPLATE_NOT_FOUND'],
  ];
  for (const [content, expected] of steps) {
    if (content === undefined) fs.removeSync(join(dir, 'part.hbs'));
    else writeFiles(dir, { 'part.hbs': content });
    expect(await page()).toBe(expected);
  }
});

describe("line 3 of a grandchild's partial", () => {
  const boom = new Error('boom');
  test.each([
    ['{{#if a}}\nmore\nlines', 'SYNTAX', 'never closed'],
    ['{{#if a}}\n{{/each}}', 'SYNTAX', 'closed by {{/each}}'],
    ['{{a b=}}', 'SYNTAX', 'Invalid Handlebars'],
    ['{{> prat}}', 'TEMPLATE_NOT_FOUND', 'Did you mean "part"?'],
    ['{{#each list}}{{explode this}}{{/each}}', 'TEMPLATE_FAILED', '{{explode this}} threw: boom'],
  ])('%j', async (line, code, words) => {
    const dir = folder({
      'monitor.hbs': '{{render Triggers}}',
      'triggers.hbs': '{{#each _Array}}{{> trigger}}{{/each}}',
      'trigger.hbs': '{{#if bad}}{{> part}}{{/if}}',
      'part.hbs': `one\ntwo\n${line}`,
    });
    const explode = () => {
      throw boom;
    };
    const children = [0, 1, 2].map((i) => ({ name: 'Trigger', data: { bad: i === 2, list: [1] } }));
    const triggers = { name: 'Triggers', template: 'triggers', aggregate: 'array', children };
    const root = { name: 'Monitor', template: 'monitor', children: [triggers] };
    const error = await failure(createEngine({ views: dir, helpers: { explode } }).render(root));
    const path = 'Monitor > Triggers > Trigger[2]';
    expect(error).toMatchObject({ code, file: join(dir, 'part.hbs'), line: 3, path });
    for (const part of [words, 'part.hbs:3:', path]) expect(error.message).toContain(part);
    if (code === 'TEMPLATE_FAILED') expect(error.cause).toBe(boom);
  });
});

test.each([
  [{ a: '{{> a}}' }, 'a > a'],
  [{ a: '{{> b}}{{> b}}', b: '{{> a}}{{> a}}' }, /a > b > a|b > a > b/],
])('partials that include themselves show the loop (%#)', async (templates, loop) => {
  const error = await failure(createEngine({ templates }).renderTemplate('a'));
  expect(error.code).toBe('MAX_DEPTH');
  expect(error.message).toMatch(loop);
});

test('blocks nested without reason are refused', async () => {
  const t = `${'{{#if a}}'.repeat(5000)}${'{{/if}}'.repeat(5000)}`;
  const error = await failure(createEngine({ templates: { t } }).renderTemplate('t'));
  expect(error.message).toContain('nest too deeply');
});

test('a misspelt or mistyped option is refused', () => {
  expect(() => createEngine({ veiws: 'views' })).toThrow('Did you mean "views"?');
  expect(() => createEngine({ escaping: 'none' })).toThrow('"contextual" or "html"');
  expect(() => createEngine({ views: [1] })).toThrow('not a number');
});
