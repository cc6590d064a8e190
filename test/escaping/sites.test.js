import { createRequire } from 'node:module';
import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { both } from '../support/reference.js';

const dir = join(import.meta.dirname, 'sites');
const harmless = {
  site: { name: 'Notes', url: 'https://example.com' },
  title: 'Café notes, part 2',
  path: '/posts/a?page=2',
  image: '/img/a.png',
  email: 'ann@example.com',
  lang: 'en',
  theme: 'dark',
  color: '#fff',
  font: 'Open Sans',
  tags: ['a', 'b'],
  version: 2,
  width: 600,
  live: true,
};

async function expectSame(source, data) {
  const { ours, theirs } = await both(source, data);
  expect(theirs.error).toBeUndefined();
  expect(ours).toEqual(theirs);
}

test.each(fs.readdirSync(dir))(
  '%s gives the HTML of Handlebars for harmless data',
  async (name) => {
    const source = fs.readFileSync(join(dir, name), 'utf8');
    await expectSame(source, harmless);
    await expectSame(source, { ...harmless, live: false, path: '', theme: 'light', tags: [] });
  },
);

test('values after an inline minified library and stylesheet are still in the right place', async () => {
  const read = (name) =>
    fs.readFileSync(createRequire(import.meta.url).resolve(name), 'utf8').replaceAll('{{', '{ {');
  const [script, style] = ['js/bootstrap.bundle.min.js', 'css/bootstrap.min.css'].map((name) =>
    read(`bootstrap/dist/${name}`),
  );
  const source = `<style>${style}\na { color: {{color}} }</style><script>${script}\nf("{{title}}", {{width}})</script>{{title}}`;
  await expectSame(source, harmless);
  expect((await both(source, { width: 'a', color: ';' })).ours.html).toMatch(
    /color: invalid.*f\("", "a"\)<\/script>$/s,
  );
});
