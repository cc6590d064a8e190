import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { bin, folder, writeFiles } from '../support/index.js';

const open = useBrowser();

test('the gallery shows each example with its assets, follows every change, and shows errors with their line', async () => {
  const dir = folder({
    'views/card.hbs': '<p>{{v}}</p>',
    'views/row.hbs': '<tr><td>cell</td></tr>',
    'assets/card.js': 'document.body.append("script one")',
    'data.ts': 'export const v = "data one";',
    'a.preview.ts': `import { v } from './data.js';
      export const card = { name: 'Card', template: 'card', data: { v }, scripts: ['card.js'] };
      export const row = { template: 'row' };`,
  });
  const child = spawn(
    process.execPath,
    [bin, 'preview', '--port', '0', '--views', 'views', '--assets', 'assets'],
    { cwd: dir },
  );
  onTestFinished(() => child.kill());
  const [url] = /http:\S+/.exec((await once(child.stdout, 'data'))[0]);
  const page = await open(url);
  const frame = page.frameLocator('iframe');

  await frame.getByText('script one').waitFor();
  expect(await page.locator('pre').allTextContents()).toEqual([
    '<p>data one</p>\n',
    'Card (card); scripts: card.js',
  ]);
  await page.getByRole('link', { name: 'Phone' }).click();
  await page.locator('iframe[width="375"]').waitFor();

  for (const [name, content, text] of [
    ['views/card.hbs', '<p>new {{v}}</p>', 'new data one'],
    ['assets/card.js', 'document.body.append("script two")', 'script two'],
    ['data.ts', 'export const v = "data two";', 'new data two'],
  ]) {
    writeFiles(dir, { [name]: content });
    await frame.getByText(text).waitFor();
  }

  writeFiles(dir, { 'views/card.hbs': 'fine\n{{#if v}}\nmore' });
  await page.getByText('views/card.hbs:2:1').waitFor();
  expect(await page.textContent('mark')).toBe('2  {{#if v}}');
  await page.getByRole('link', { name: 'row' }).click();
  await frame.locator('td').waitFor();
  expect(page.errors).toEqual([]);

  const [foreign] = await once(get(url, { headers: { host: 'other.example' } }), 'response');
  expect(foreign.resume().statusCode).toBe(403);
});
