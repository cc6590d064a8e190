import { expect, test } from 'vitest';
import { cli, folder } from '../support/index.js';

const tree = "export default { template: 'page', data: { v: 'café' } };";
const views = { 'views/page.hbs': '{{v}}' };
const render = (files, ...args) =>
  cli(folder({ ...views, ...files }), ['render', ...args, '--views', 'views']);

test.each([
  ['Windows-1252', 'renderables.config.js', Buffer.from(tree, 'latin1')],
  ['UTF-16', 'renderables.config.ts', Buffer.from(`\ufeff${tree}`, 'utf16le')],
  ['big-endian UTF-16', 'renderables.config.mjs', Buffer.from(`\ufeff${tree}`, 'utf16le').swap16()],
  ['unmarked UTF-16', 'renderables.config.js', Buffer.from('export default {};', 'utf16le')],
])('a configuration in %s is refused, with the cure', (_, name, bytes) => {
  const { status, stderr } = render({ [name]: bytes, 't.json': '{}' }, 't.json');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^renderables: [^\n]*Save it as UTF-8[^\n]*\n$/);
  expect(stderr).toContain(name);
});

test('so is a module that it imports, with the line', () => {
  const files = {
    'tree.ts': "export { default } from './words.js';",
    'words.ts': Buffer.from(`\n${tree}`, 'latin1'),
  };
  expect(render(files, 'tree.ts').stderr).toMatch(/words\.ts:2.*Save it as UTF-8/);
});

test('UTF-8 with a byte-order mark is read', () => {
  expect(render({ 'tree.mjs': `\ufeff${tree}` }, 'tree.mjs').stdout).toBe('café');
});
