import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { PAGES, startDashboard } from '../support/dashboard.js';

const open = useBrowser();

async function faultsOn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

test.each([
  ['light', 1280],
  ['dark', 375],
])(
  'every page in %s at %i px has no serious fault, console error or sideways scroll',
  async (colorScheme, width) => {
    const { url } = await startDashboard();
    const page = await open(undefined, { colorScheme, viewport: { width, height: 800 } });
    for (const path of PAGES) {
      await page.goto(url + path);
      expect(await page.getAttribute('html', 'data-bs-theme')).toBe(colorScheme);
      expect(await faultsOn(page), path).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(width);
    }
    expect(page.errors).toEqual([]);

    await page.goto(`${url}/monitors/new`);
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByRole('alert').waitFor();
    expect(await faultsOn(page)).toEqual([]);
    await page.goto(`${url}/monitors/1`);
    await page.getByRole('button', { name: 'Delete' }).click();
    expect(await faultsOn(page)).toEqual([]);
  },
  300_000,
);

describe.each([true, false])('with JavaScript: %s', (javaScriptEnabled) => {
  async function visit(path) {
    const { url } = await startDashboard();
    const page = await open(url + path, { javaScriptEnabled });
    const field = (name) => page.locator(`[name="${name}"]:not([type=hidden])`);
    const press = async (name, within = page) => {
      await within.getByRole('button', { name, exact: true }).first().click();
      await page.waitForLoadState();
    };
    return {
      page,
      field,
      press,
      follow: (name) =>
        page.getByRole('main').getByRole('link', { name, exact: true }).first().click(),
      says: (text) => page.getByRole('main').getByText(text).first().waitFor(),
      async chooseType(name, value) {
        await field(name).selectOption(value);
        if (!javaScriptEnabled) await press('Update the form');
      },
      async confirm(name, within = page) {
        await press(name, within);
        await press(name, page.getByRole('dialog'));
      },
    };
  }

  test('a monitor is created, edited, archived and deleted', async () => {
    const { page, field, press, follow, says, chooseType, confirm } = await visit('/monitors/new');
    await field('name').fill('Zoë <b>');
    await chooseType('probe.type', 'http');
    await field('probe.url').fill(javaScriptEnabled ? 'example.com' : 'https://example.com');
    for (const index of [0, 1]) {
      await press('Add trigger');
      await field(`triggers.${index}.target.addresses.0.to`).fill(`to${index}@example.com`);
    }
    await chooseType('triggers.0.target.type', 'slack');
    await field('triggers.0.target.channel').fill('#gone');
    await press('Add address');
    await field('triggers.1.target.addresses.1.to').fill('second@example.com');
    await press('Remove trigger');
    await field('triggers.0.target.addresses.1.to').waitFor();
    await press('Add label');
    await field('labels.0.id').selectOption({ label: 'Batch' });
    await field('name').press('Enter');
    await says('The monitor was saved.');
    expect(await page.textContent('main')).toMatch(
      /Zoë <b>.*https:\/\/example.com.*to1@example.com.*second@example.com.*Batch/s,
    );
    expect(await page.textContent('main')).not.toContain('#gone');
    await page.reload();
    expect(await page.getByRole('status').count()).toBe(0);

    await follow('Edit');
    await chooseType('probe.type', 'graphite');
    await field('probe.expression').fill('a.*');
    await field('probe.warning').fill('0');
    if (javaScriptEnabled) await says('warning when max >= 0');
    await press('Save');
    await says('max >= 0');
    await press('Archive');
    await says('The monitor was archived.');
    await confirm('Delete');
    await says('The monitor was deleted.');
    expect(page.errors).toEqual([]);
  });

  test('a label is created, edited and deleted', async () => {
    const { page, field, press, follow, says, confirm } = await visit('/labels/new');
    await field('name').fill('Mine');
    await press('Add monitor');
    await field('monitors.0.id').selectOption({ label: 'CPU load' });
    await press('Save');
    await says('CPU load');
    await follow('Edit');
    await press('Add trigger');
    await field('triggers.0.target.addresses.0.to').fill('a@example.com');
    await press('Save');
    await says('The label was saved.');
    await says('a@example.com');
    await confirm('Delete');
    await says('The label was deleted.');
    expect(page.errors).toEqual([]);
  });

  test('an issue is silenced, and the silence edited, ended and deleted', async () => {
    const { page, field, press, follow, says, confirm } = await visit('/');
    await follow('Silence');
    await press('Save');
    await says('^api\\.eu-west\\.latency\\.p99$');
    await follow('Edit');
    await field('endNow').check();
    await press('Save');
    await says('Past');
    await confirm('Delete');
    await says('The silence was deleted.');
    await follow('Future');
    await says('Replication lag');
    expect(page.errors).toEqual([]);
  });

  test('resources and settings are saved and removed', async () => {
    const { page, press, says, confirm } = await visit('/resources');
    await page.fill('#resource-new-url', 'https://new.example.com');
    await press('Add resource');
    await page.fill('#resource-4-url', 'https://newer.example.com');
    await press('Save', page.locator('#resource-4'));
    await says('Graphite: https://newer.example.com');
    await confirm('Delete');
    await says('The resource was deleted.');
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.fill('#setting-slack-webhookUrl', 'https://hooks.example.com/secret');
    await press('Save', page.locator('#setting-slack'));
    await says('The settings were saved.');
    expect(await page.content()).not.toContain('hooks.example.com');
    await confirm('Clear');
    await says('The settings were cleared.');
    expect(page.errors).toEqual([]);
  });

  test('tables filter, search and page with their state in the URL, and the chart shows', async () => {
    const { page, field, press, follow, says } = await visit('/');
    let loads = 0;
    page.on('load', () => loads++);
    await field('label').selectOption({ label: 'Batch' });
    if (!javaScriptEnabled) await press('Apply');
    await says('1–2 of 2');
    await page.waitForURL(/label=5/);
    await field('q').pressSequentially('webh');
    if (!javaScriptEnabled) await press('Apply');
    await says('1–1 of 1');
    if (javaScriptEnabled) expect(loads).toBe(0);

    await follow('queues.webhooks.depth');
    if (!javaScriptEnabled) await follow('Show the chart');
    await page.locator('.admin-line').waitFor();
    expect(await page.locator('.admin-threshold').count()).toBe(3);
    await follow('Next');
    await says('11–20 of 144');
    await page.waitForURL(/page=2/);
    await page.goBack();
    await says('1–10 of 144');
    expect(page.errors).toEqual([]);
  });
});

test('active issues refresh themselves', async () => {
  const { url, post } = await startDashboard();
  const page = await open();
  await page.clock.install();
  await page.goto(url);
  await post('/monitors/1/delete');
  await page.clock.runFor(31_000);
  await page.getByText('1–12 of 12').waitFor();
  await page.locator('#counts .admin-stat-value').first().getByText('1', { exact: true }).waitFor();
  expect(page.errors).toEqual([]);
});

test("a threshold redraws the edit form's chart, and the theme is remembered", async () => {
  const page = await open(`${(await startDashboard()).url}/monitors/1/edit`);
  await page.fill('[name="probe.warning"]', '250');
  await page.keyboard.press('Tab');
  await page.locator('figcaption', { hasText: 'Warning 250' }).waitFor();
  await page.getByRole('button', { name: 'Dark theme' }).click();
  await page.reload();
  expect(await page.getAttribute('html', 'data-bs-theme')).toBe('dark');
  expect(page.errors).toEqual([]);
});

describe('on a slow connection', () => {
  async function slowly(path) {
    const { url, get } = await startDashboard();
    const page = await open(url + path);
    await page.route('**/*', (route) => setTimeout(() => route.continue().catch(() => {}), 200));
    return { page, get };
  }

  test('a double click removes one row, and Save waits for that', async () => {
    const { page } = await slowly('/labels/1/edit');
    await page.getByRole('button', { name: 'Remove monitor' }).first().dblclick();
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByText('The label was saved.').waitFor();
    expect(await page.locator('main a[href^="/monitors/"]').count()).toBe(4);
  });

  test('a second Save sends nothing', async () => {
    const { page, get } = await slowly('/labels/new');
    await page.fill('[name=name]', 'Once');
    await page.evaluate(() => {
      for (const delay of [0, 100])
        setTimeout(() => document.querySelector('form').requestSubmit(), delay);
    });
    await page.getByText('The label was saved.').waitFor();
    expect((await get('/labels')).match(/>Once</g)).toHaveLength(1);
  });

  test("a probe's fields come back with its type", async () => {
    const { page } = await slowly('/monitors/1/edit');
    await page.selectOption('[name="probe.type"]', 'http');
    await page.locator('[name="probe.url"]').waitFor();
    await page.selectOption('[name="probe.type"]', 'graphite');
    expect(await page.inputValue('[name="probe.expression"]')).toBe('api.*.latency.p99');
  });

  test('sorting keeps a search that is still loading', async () => {
    const { page } = await slowly('/');
    await page.fill('[name=q]', 'disk');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Duration' }).click();
    await page.waitForURL(/q=disk&sort=entered/);
    await page.getByText('1–4 of 4').waitFor();
  });
});
