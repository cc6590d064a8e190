import { setTimeout as sleep } from 'node:timers/promises';
import { tableCsv } from 'renderables/admin';
import { expect, test, vi } from 'vitest';
import { tableOf } from '../support/tables.js';

const all = ['a;b', '=1', 'c', 'd', 'e', 'f'].map((v, index) => ({ v, index }));
const sheetOf = (rows, options) =>
  tableCsv(tableOf([], {}, { rows, columns: ['index', 'v'] }), options);
const paged = ({ offset, limit }) => ({ rows: all.slice(offset, offset + limit), total: '6' });

test.each(
  Object.entries({
    'an array': all,
    'a function that gives an array': () => all,
    pages: paged,
    'pages of its own size': ({ offset }) => paged({ offset, limit: 1 }),
    'all rows as one page': () => ({ rows: all, total: 6 }),
    'pages that seek, uncounted': ({ batch: { after }, limit }) => ({
      rows: all.filter(({ index }) => index > (after?.index ?? -1)).slice(0, limit),
      total: 0,
      capped: true,
    }),
  }),
)('batches of any size give the same file from %s', async (_, rows) => {
  for (const batchSize of [1, 3, 4, 6, 1000]) {
    const sheet = await sheetOf(rows, { batchSize, delimiter: ';' });
    expect(Buffer.from(await sheet.arrayBuffer()).toString()).toBe(
      '\ufeffIndex;V\r\n0;"a;b"\r\n1;\'=1\r\n2;c\r\n3;d\r\n4;e\r\n5;f\r\n',
    );
  }
});

test('it loads no further than is read, and stops when the reader leaves', async () => {
  const rows = vi.fn(() => ({ rows: all, total: 1e9 }));
  const sheet = await sheetOf(rows);
  expect(sheet.headers.has('content-length')).toBe(false);
  await sleep(30);
  expect(rows).toHaveBeenCalledTimes(1);
  await sheet.body.cancel();
  expect(rows.mock.calls[0][1].signal.aborted).toBe(true);
});

test('a failure rejects the answer, or breaks off the download', async () => {
  const failingAt = (at) => (query) =>
    query.offset === at ? Promise.reject(new Error('down')) : paged(query);
  await expect(sheetOf(failingAt(0))).rejects.toThrow('down');
  await expect((await sheetOf(failingAt(4), { batchSize: 2 })).text()).rejects.toThrow('down');
});

test.each([{ batchSize: 0 }, { delimiter: '' }, { delimiter: '"' }])('%o is refused', (options) =>
  expect(sheetOf(all, options)).rejects.toThrow(Object.keys(options)[0]),
);
