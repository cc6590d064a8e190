import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import axe from 'axe-core';
import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { folder, projectDir } from '../support/index.js';

const open = useBrowser();
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; form-action 'self'";

/** Starts what `npm run shop` runs, and opens its login form under a strict policy. */
async function visitShop(options, env) {
  const child = spawn(process.execPath, [join(projectDir, 'dist/shop.js')], {
    cwd: folder(),
    env: { ...process.env, PORT: '0', PASSWORD: 'test', ...env },
  });
  onTestFinished(() => child.kill());
  const [base] = /http\S+admin/.exec(await once(child.stdout, 'data'));
  const page = await open(undefined, options);
  await page.route(
    (url) => !url.pathname.includes('/assets/'),
    async (route) => {
      if (route.request().method() !== 'GET') return route.continue();
      const response = await route.fetch({ maxRedirects: 0 });
      await route.fulfill({
        response,
        headers: { ...response.headers(), 'content-security-policy': POLICY },
      });
    },
  );
  await page.goto(`${base}/-/login`);
  async function logIn() {
    await page.locator('[name=name]').fill('manager');
    await page.locator('[name=password]').fill('test');
    await page.keyboard.press('Enter');
    await page.waitForURL(`${base}/`);
  }
  const press = (name, role = 'button') =>
    page.getByRole(role, { name, exact: true }).first().press('Enter');
  return { page, base, logIn, press };
}

test.each([true, false])(
  'an invoice is edited and deleted by keyboard, with scripts: %s',
  async (javaScriptEnabled) => {
    const { page, base, logIn, press } = await visitShop({ javaScriptEnabled });
    await logIn();
    await page.goto(`${base}/Invoice/3/edit`);
    await press('Add Invoice line');
    const line = page.locator('.admin-row').nth(4);
    await line.locator('.admin-picker > input').fill('Avenue of Glass Engines');
    if (javaScriptEnabled)
      await page
        .getByRole('option', { name: /^Avenue of Glass Engines/, selected: true })
        .waitFor();
    await page.keyboard.press('Enter');
    if (!javaScriptEnabled) {
      await line.locator('option', { hasText: 'Glass' }).first().waitFor({ state: 'attached' });
      await line.locator('select').selectOption({ index: 1 });
    }
    const total = Number(await page.locator('.resources-fixed dd').textContent());
    await line.getByLabel('Unit price').fill('50');
    await line.getByLabel('Quantity').fill('2');
    await page.keyboard.press('Enter');
    await page.getByText('Saved “Invoice 3”.').waitFor();
    expect(await page.locator('main').innerText()).toMatch(
      new RegExp(`${(total + 100).toFixed(2)}[^]*Avenue of Glass Engines\\s+50.00\\s+2`),
    );

    await page.goto(`${base}/Invoice?InvoiceDate.to=2026-01-11`);
    await page.getByLabel('Select this page').press('Space');
    await press('Delete');
    await page.getByRole('heading', { name: 'Delete 3 rows?' }).waitFor();
    await press('Delete');
    await page.getByText('Deleted 3 rows.').waitFor();
    expect(await page.locator('main').innerText()).toContain('Nothing matches.');
    await press('Log out');
    await page.waitForURL('**/login');
    expect(page.errors).toEqual([]);
  },
);

test('a date that is impossible or half typed holds the form back, since it would be sent empty', async () => {
  const { page, base, logIn, press } = await visitShop();
  await logIn();
  await page.goto(`${base}/Invoice/3/edit`);
  const posts = [];
  page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()));
  const date = page.locator('[name=InvoiceDate]');
  for (const spoil of [() => date.pressSequentially('0431'), () => date.press('Backspace')]) {
    await page.reload();
    await spoil();
    for (const button of ['Save', 'Add Invoice line']) {
      await press(button);
      await page.locator('[name=InvoiceDate]:focus').waitFor();
    }
  }
  expect(posts).toEqual([]);
  await page.reload();
  await date.pressSequentially('0430');
  await press('Save');
  await page.getByText('Saved “Invoice 3”.').waitFor();
});

test('a form outlives its session, and a phone folds the filters away', async () => {
  const { page, base, logIn, press } = await visitShop({ viewport: { width: 375, height: 800 } });
  await logIn();
  await page.goto(`${base}/Genre/1/edit`);
  const { x, width } = await page.locator('nav [aria-current]').first().boundingBox();
  expect(x + width).toBeLessThan(375);
  await page.locator('[name=Name]').fill('Kept');
  const cookies = await page.context().cookies();
  await page.context().clearCookies();
  await page.keyboard.press('Enter');
  await page.getByText('Your session has ended').waitFor();
  await page.evaluate(axe.source);
  expect((await page.evaluate(() => window.axe.run())).violations).toEqual([]);
  await page.context().addCookies(cookies);
  await press('Send again');
  await page.getByText('Saved “Kept”.').waitFor();

  const filter = page.locator('[name="UnitPrice.from"]');
  await page.goto(`${base}/Track`);
  expect(await filter.isVisible()).toBe(false);
  await page.getByLabel('Filters').press('Space');
  expect(await filter.isVisible()).toBe(true);
  await page.goto(`${base}/Track?UnitPrice.from=1`);
  expect(await filter.isVisible()).toBe(true);
});

test.each([
  ['light', 1280, 'en'],
  ['dark', 1280, 'de'],
  ['light', 375, 'de'],
  ['dark', 375, 'en'],
])('every kind of page passes axe and fits: %s, %i px, %s', async (colorScheme, width, LOCALE) => {
  const { page, base, logIn } = await visitShop(
    { colorScheme, viewport: { width, height: 800 } },
    { LOCALE },
  );
  async function audit() {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      page.url(),
    ).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), page.url()).toBe(width);
  }
  await audit();
  await logIn();
  for (const path of [
    '',
    'Invoice',
    'Album/1',
    'Invoice/3/edit',
    'Playlist/1/edit',
    'Invoice/3/delete',
    'Artist/1/delete',
    'nothing',
    'Track/new',
  ]) {
    await page.goto(`${base}/${path}`);
    await audit();
  }
  await page.locator('[name=Name]').press('Enter');
  await page.getByRole('alert').waitFor();
  await audit();
  expect(page.errors.filter((error) => !/status of (?:404|422)/.test(error))).toEqual([]);
});
