import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { catalogue } from '../support/catalogue.js';
import { listen } from '../support/servers.js';

const open = useBrowser();
const STORED = { cover: 7, albums: [9, 8], lines: [{ album: 1 }] };

async function visit(path, options, locale) {
  const { listener, done } = catalogue(locale);
  const site = await listen(listener);
  const page = await open(site + path, options);
  const finish = async (name, within = page) => {
    await within.getByRole('button', { name, exact: true }).press('Enter');
    await page.waitForURL('**/done');
    return done;
  };
  return { page, site, finish };
}

async function pick(page, box, text) {
  await box.fill(text);
  await page.getByRole('option', { name: `Album ${text}`, selected: true, exact: true }).waitFor();
  await box.press('Enter');
}

test('pickers choose, remove and clear by keyboard, also in a new row', async () => {
  const { page, finish } = await visit('/playlist');
  const box = (name) => page.getByRole('combobox', { name, exact: true });
  await box('Cover').fill('');
  await box('Cover').press('Tab');
  await pick(page, box('Albums'), '250');
  await page.getByRole('button', { name: 'Remove Album 9' }).press('Enter');
  await page.getByRole('button', { name: 'Add line' }).press('Enter');
  await page.locator('#form-lines-1-album[role=combobox]:focus').press('ArrowDown');
  await page.getByRole('status').getByText('There are more.').waitFor();
  for (const key of ['ArrowUp', 'ArrowUp', 'Enter']) await page.keyboard.press(key);
  expect(await finish('Save')).toEqual([
    { cover: null, albums: [8, 250], lines: [{ album: 1 }, { album: 19 }] },
  ]);
  expect(page.errors).toEqual([]);
});

test('a search that is left, or fails, changes nothing', async () => {
  const { page, finish } = await visit('/playlist');
  const box = page.getByRole('combobox', { name: 'Cover' });
  await box.fill('fail');
  await box.press('Enter');
  await page.getByText('The search failed.').waitFor();
  await box.press('Escape');
  expect(await box.inputValue()).toBe('Album 7');
  await box.fill('12');
  await page.getByRole('option', { name: 'Album 120' }).waitFor();
  expect(await finish('Save')).toEqual([STORED]);
});

describe('a name that is typed into a picker and left', () => {
  async function newLine() {
    const { page, finish } = await visit('/playlist');
    await page.getByRole('button', { name: 'Add line' }).click();
    const box = page.locator('#form-lines-1-album[role=combobox]');
    await box.waitFor();
    return { page, finish, box };
  }
  const withLine = (album) => [{ ...STORED, lines: [{ album: 1 }, { album }] }];

  /** Holds back the answers to searches, until the function that it gives is called. */
  async function holdSearches(page) {
    let release;
    const released = new Promise((resolve) => {
      release = resolve;
    });
    await page.route('**/playlist', async (route) => {
      if (route.request().headers()['x-fragment']?.endsWith('picker')) await released;
      await route.continue().catch(() => {});
    });
    return release;
  }

  test('is taken if one option has it, although others begin with it', async () => {
    const { page, finish, box } = await newLine();
    await box.fill('Album 25');
    await page.getByRole('option', { name: 'Album 250' }).waitFor();
    await box.press('Tab');
    expect(await finish('Save')).toEqual(withLine(25));
    expect(page.errors).toEqual([]);
  });

  test('is taken in every picker, and saved once, if Save is pressed before the answers', async () => {
    const { page, box } = await newLine();
    const release = await holdSearches(page);
    const saves = [];
    page.on('request', (request) => {
      if (request.isNavigationRequest() && request.method() === 'POST') saves.push(request);
    });
    await page.getByRole('combobox', { name: 'Cover' }).fill('Album 30');
    await page.getByRole('combobox', { name: 'Albums' }).fill(' Album 40 ');
    await box.fill('Album 25');
    await page.getByRole('button', { name: 'Save' }).dblclick();
    expect(saves).toEqual([]);
    release();
    await page.waitForURL('**/done');
    expect(saves.length).toBe(1);
    const sent = new URLSearchParams(saves[0].postData());
    expect(['cover', 'albums', 'lines.1.album'].map((name) => sent.getAll(name).at(-1))).toEqual([
      '30',
      '40',
      '25',
    ]);
  });

  test('is not lost when another row is added at once', async () => {
    const { page, box } = await newLine();
    const release = await holdSearches(page);
    await box.fill('Album 25');
    await page.getByRole('button', { name: 'Add line' }).click();
    release();
    await page.locator('#form-lines-2-album[role=combobox]').waitFor();
    expect(await box.inputValue()).toBe('Album 25');
  });

  test.each([
    ['Nobody', /Nothing matches/],
    ['Album', /select an item/],
    ['fail', /The search failed/],
  ])('stays with a message and holds the form back, if it is %j', async (text, message) => {
    const { page, finish, box } = await newLine();
    await box.fill(text);
    await box.press('Tab');
    await page.getByRole('alert').getByText(message).waitFor();
    await page.getByRole('button', { name: 'Save' }).click();
    await box.and(page.locator(':focus')).waitFor();
    expect([await box.inputValue(), await box.getAttribute('aria-invalid')]).toEqual([
      text,
      'true',
    ]);
    await pick(page, box, '250');
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await finish('Save')).toEqual(withLine(250));
  });

  test('does not keep its row from being removed', async () => {
    const { page, finish, box } = await newLine();
    await box.fill('Nobody');
    await page.locator('[value="remove:lines.1"]').press('Enter');
    await box.waitFor({ state: 'detached' });
    expect(await finish('Save')).toEqual([STORED]);
  });
});

test('without scripts, Enter searches and the select takes the choice', async () => {
  const { page, finish } = await visit('/playlist', { javaScriptEnabled: false });
  await page.getByRole('searchbox', { name: 'Search Cover' }).fill('250');
  await page.keyboard.press('Enter');
  await page.getByText('Matches: 1').waitFor();
  await page.getByLabel('Cover', { exact: true }).selectOption('Album 250');
  expect(await finish('Save')).toEqual([{ ...STORED, cover: 250 }]);
});

test.each([true, false])('filters narrow what "all" acts on (scripts: %s)', async (scripts) => {
  const { page, finish } = await visit('/tracks', { javaScriptEnabled: scripts });
  if (scripts) await pick(page, page.getByRole('combobox', { name: 'Album' }), '101');
  else {
    await page.getByRole('searchbox', { name: 'Search Album' }).fill('101');
    await page.getByRole('button', { name: 'Find' }).click();
    await page.getByLabel('Album', { exact: true }).selectOption('Album 101');
  }
  await page.getByLabel('Price: From').fill('3.99');
  await page.getByLabel('Added: To').fill('2026-01-19');
  await page.keyboard.press('Enter');
  await page.waitForURL(/album=101.*price.from=3.99.*added.to=2026-01-19/);
  await page.getByLabel('Select all 6 that match').check();
  await page.getByRole('button', { name: 'Delete' }).click();
  const dialog = page.locator('dialog');
  if (scripts) expect(await dialog.innerText()).toContain('Selected: 6');
  expect(await finish('Delete', dialog)).toEqual([['delete', [4, 7, 10, 13, 16, 19]]]);
});

test.each([
  [true, [5, 7, 8]],
  [false, [5, 6, 7, 8]],
])("the page's tick takes its rows, and Enter does not act (scripts: %s)", async (scripts, ids) => {
  const { page, finish } = await visit('/tracks', { javaScriptEnabled: scripts });
  await page.getByRole('link', { name: 'Next' }).click();
  await page.waitForURL('**page=2');
  await page.getByLabel('Select this page').press('Space');
  await page.getByLabel('Select Track 6').press('Space');
  await page.keyboard.press('Enter');
  expect(await finish('Publish')).toEqual([['publish', ids]]);
});

test('the arrow keys read a chart', async () => {
  const { page } = await visit('/charts');
  const chart = page.locator('.admin-chart').first();
  await chart.getByRole('img').press('Home');
  await page.keyboard.press('ArrowRight');
  expect(await chart.locator('output').innerText()).toBe('€66,000.00 · 2025 · Q1');
});

test.each([
  ['light', 1280, 'en'],
  ['dark', 375, 'de'],
])('in %s at %s px there is no fault or sideways scroll', async (colorScheme, width, locale) => {
  const options = { colorScheme, viewport: { width, height: 800 } };
  const { page, site } = await visit('/charts', options, locale);
  async function audit() {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  await audit();
  await page.goto(`${site}/tracks?price.to=x`);
  await page.getByRole('checkbox').last().check();
  await audit();
  await page.goto(`${site}/playlist`);
  await page.getByRole('combobox').first().fill('1');
  await page.getByRole('listbox').waitFor();
  await audit();
  expect(page.errors).toEqual([]);
});
