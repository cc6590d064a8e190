import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { cli, folder, projectDir } from '../support/index.js';

const views = { 'views/page.hbs': '<p>{{v}}</p>', 'views/main.hbs': '<main>{{@body}}</main>' };
const tree = JSON.stringify({ template: 'page', data: { v: 'é<' } }, null, 2);
const page = '<p>é&lt;</p>';
const render = (dir, ...args) => cli(dir, ['render', ...args, '--views', 'views']);

test.each([
  ['tree.json', tree],
  ['bom.json', `\ufeff${tree.replaceAll('\n', '\r\n')}`],
  ['utf16.json', Buffer.from(`\ufeff${tree}`, 'utf16le')],
  ['tree.mjs', `export default async () => (${tree});`],
  ['class.mjs', `export default class { constructor() { Object.assign(this, ${tree}); } }`],
  ['compiled.cjs', `exports.__esModule = true; exports.default = ${tree};`],
  ['tree.cjs', `module.exports = ${tree};`],
  ['tree.ts', `const tree: object = ${tree}; export default tree;`],
])('it prints the page of %s', (name, content) => {
  expect(render(folder({ ...views, [name]: content }), name)).toEqual({
    status: 0,
    stdout: page,
    stderr: '',
  });
});

test('--layout, --partial and --out', () => {
  const dir = folder({ ...views, 't.json': tree });
  expect(render(dir, 't.json', '--layout', 'main').stdout).toBe(`<main>${page}</main>`);
  expect(render(dir, 't.json', '--layout', 'main', '--partial').stdout).toBe(page);
  expect(render(dir, 't.json', '--out', 'out/page.html').stdout).toBe('');
  expect(fs.readFileSync(join(dir, 'out/page.html'), 'utf8')).toBe(page);
});

test.each([
  [
    '{"children":[{"name":"a"},{"children":[{"scripts":["a",5]}]}]}',
    'children[1].children[0].scripts[1] must be',
  ],
  ['{"tempalte":"page"}', 'tempalte is not a member of a Renderable. Did you mean "template"?'],
  ['{"children":{}}', 'children must be an array'],
  ['{"layout":[{"title":1}]}', 'layout[0].title must be a string'],
  ['[]', 'the root must be a Renderable'],
  ['{\n"a": 1,\n}', 't.json:3:1: not valid JSON'],
  ['', 'is empty'],
  ['{"template":"pgae"}', 'Did you mean "page"?'],
  [`${'{"name":"a","children":['.repeat(3000)}${']}'.repeat(3000)}`, 'more than 256 deep'],
])('a malformed tree gets one line and status 1 (%#)', (content, words) => {
  const { status, stdout, stderr } = render(folder({ ...views, 't.json': content }), 't.json');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^renderables: [^\n]+\n$/);
  expect(stderr).toContain(words);
});

test.each([
  [['rendre'], 'Did you mean "render"?'],
  [['render', 't.json'], '--views DIR'],
  [['render', 'none.json', '--views', '.'], 'none.json does not exist'],
  [['render', 't.json', '--views', 'nowhere'], 'is not a folder'],
  [['render', 't.json', '--veiws', '.'], '--veiws'],
])('%j is refused', (args, words) => {
  expect(cli(folder({ 't.json': tree }), args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(words),
  });
});

test('--help and --version', () => {
  const { version } = fs.readJsonSync(join(projectDir, 'package.json'));
  expect(cli(projectDir, ['--version']).stdout).toBe(`${version}\n`);
  expect(cli(projectDir, ['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--views DIR'),
  });
});
