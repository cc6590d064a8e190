import { once } from 'node:events';
import { createServer } from 'node:http';
import { createEngine } from 'renderables';
import { expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const open = useBrowser();
const views = new URL('mock-up/', import.meta.url);

async function seenAt(url) {
  const page = await open(url);
  const seen = await page.evaluate(() => ({
    mode: document.compatMode,
    title: document.title,
    rows: [...document.querySelectorAll('tbody tr')].map((row) => [
      [...row.cells].map((cell) => cell.textContent).join('\t'),
      getComputedStyle(row).color,
    ]),
    links: [...document.links].map((link) => link.getAttribute('href')),
    notes: [...document.querySelectorAll('p')].map((note) => note.textContent),
    isDisabled: document.querySelector('button').disabled,
    hasDirectives: document.documentElement.outerHTML.includes('data-g-'),
  }));
  expect(page.errors).toEqual([]);
  return seen;
}

const [RED, BLACK] = ['rgb(170, 0, 0)', 'rgb(0, 0, 0)'];

test('opened from disk, the page shows its samples', async () => {
  expect(await seenAt(new URL('orders.htm', views).href)).toEqual({
    mode: 'CSS1Compat',
    title: 'Orders of Ann Sample',
    rows: [
      ['No. 1001\toverdue', RED],
      ['No. 1002\tpaid', BLACK],
    ],
    links: ['order.htm', 'order.htm'],
    notes: ['This is a mock-up.', 'Latest: overdue'],
    isDisabled: false,
    hasDirectives: true,
  });
});

test('served, the same file shows the data', async () => {
  const engine = createEngine({ views });
  const orders = [
    { id: 8, state: '<b>new</b>', isLate: false },
    { id: 7, state: 'unpaid', isLate: true },
  ];
  const data = { customer: 'Li & Co', orders, isLocked: true };
  const server = createServer(async (_, response) => {
    response.setHeader('content-type', 'text/html');
    response.end(await engine.render({ template: 'orders', data }));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');

  expect(await seenAt(`http://127.0.0.1:${server.address().port}/`)).toEqual({
    mode: 'CSS1Compat',
    title: 'Orders of Li & Co',
    rows: [
      ['No. 8\t<b>new</b>', BLACK],
      ['No. 7\tunpaid', RED],
    ],
    links: ['/orders/8', '/orders/7'],
    notes: ['Latest: <b>new</b>'],
    isDisabled: true,
    hasDirectives: false,
  });
});
