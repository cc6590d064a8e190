import { createEngine } from 'renderables';
import { Confirm, DataTable, Grid, Page, Stat, withAdmin } from 'renderables/admin';
import { respond, serveAssets, toListener } from 'renderables/http';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { listen } from '../support/servers.js';

const open = useBrowser();
const engine = createEngine(withAdmin());
const assets = serveAssets(engine);
const PHONE = { viewport: { width: 375, height: 667 } };

const serve = (content) =>
  listen(
    toListener((request) => {
      if (request.url.includes('/assets/')) return assets(request);
      if (request.method === 'POST') return new Response('Done');
      return respond(engine, request, Page({ title: 'Shop', content: content(request.url) }));
    }),
  );

test.each([true, false])(
  'Confirm posts to its own action (scripts: %s)',
  async (javaScriptEnabled) => {
    const site = await serve(() =>
      ['a.b', 'a-b'].map((name) =>
        Confirm({ text: name, question: 'Sure?', action: `/users/${name}/delete` }),
      ),
    );
    const page = await open(site, { javaScriptEnabled });
    await page.locator('[data-confirm]').last().click();
    await page.locator('.btn-danger:visible').click();
    await page.waitForURL('**/delete');
    expect(page.url()).toBe(`${site}/users/a-b/delete`);
  },
);

test('on a phone, each figure is whole and within its card', async () => {
  const values = ['2.328,60 €', 412, 59, '1 234 567,89 €', 9007199254740993n];
  const stats = values.map((value) =>
    Stat({ label: 'Sales this year', value, note: 'Before tax' }),
  );
  const page = await open(await serve(() => Grid(stats)), PHONE);
  const figures = await page.locator('.admin-stat-value').evaluateAll((elements) =>
    elements.map((element) => {
      const range = document.createRange();
      range.selectNodeContents(element);
      const edge = Math.min(innerWidth, element.closest('.card').getBoundingClientRect().right);
      return {
        lines: range.getClientRects().length,
        fits: range.getBoundingClientRect().right <= edge,
      };
    }),
  );
  expect(figures).toEqual(values.map(() => ({ lines: 1, fits: true })));
});

test('Next shows the first rows, and repeated parameters outlast paging and a search', async () => {
  const rows = Array.from({ length: 200 }, (_, n) => ({ name: `Row ${n + 1}` }));
  const site = await serve((url) =>
    DataTable({ id: 't', label: 'Rows', url, rows, columns: ['name'], pageSize: 50 }),
  );
  const page = await open(`${site}/?tag=Y&tag=Z`, PHONE);
  await page.getByRole('link', { name: 'Next' }).click();
  await page.waitForURL(`${site}/?tag=Y&tag=Z&page=2`);
  const { y } = await page.getByText('Row 51').boundingBox();
  expect(y).toBeGreaterThan(0);
  expect(y).toBeLessThan(200);

  await page.getByRole('searchbox').fill('199');
  await page.waitForURL(`${site}/?tag=Y&tag=Z&q=199`);
  expect(await page.locator('td').allInnerTexts()).toEqual(['Row 199']);
  expect(page.errors).toEqual([]);
});
