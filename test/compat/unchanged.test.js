import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { folder } from '../support/index.js';
import { findUnchangedTests } from './unchanged.js';

const RELEASE = {
  'test/a/a.test.js':
    "import '../support/outer.js'; read('cases', 'docs/page.md', 'views', 'test');",
  'test/a/cases/deep/one.yaml': '1',
  'test/b/b.test.js': "start('dist/shop.js');",
  'examples/shop/main.ts': '',
  'test/support/outer.js': "import './inner.js';",
  'test/support/inner.js': '',
  'test/support/unused.js': '',
  'docs/page.md': '',
  'docs/other.md': '',
  'views/page.hbs': '',
};
const [A, B] = ['test/a/a.test.js', 'test/b/b.test.js'];

test.each([
  [A, [B]],
  [B, [A]],
  ['examples/shop/main.ts', [A]],
  ['test/support/inner.js', [B]],
  ['test/a/cases/deep/one.yaml', [B]],
  ['docs/page.md', [B]],
  ['test/a/cases/new.yaml', [A, B]],
  ['test/support/unused.js', [A, B]],
  ['docs/other.md', [A, B]],
  ['views/page.hbs', [A, B]],
])("when %s has changed, today's suite still stands for %j", (file, unchanged) => {
  const today = folder({ ...RELEASE, [file]: 'changed' });
  expect(findUnchangedTests(folder(RELEASE), today).sort()).toEqual(unchanged);
});

test.each([A, 'test/a/cases'])('a test runs when %s is gone today', (path) => {
  const today = folder(RELEASE);
  fs.removeSync(join(today, path));
  expect(findUnchangedTests(folder(RELEASE), today)).toEqual([B]);
});
