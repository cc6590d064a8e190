import fc from 'fast-check';
import { DataTable, readBulk } from 'renderables/admin';
import { expect, test } from 'vitest';
import { nodesOf } from '../support/dom.js';
import { renderKit, tableOf } from '../support/tables.js';

const bulk = { key: 'v', actions: [{ key: 'drop', text: 'Drop' }] };
const post = (body, init) =>
  new Request('http://localhost/', { method: 'POST', body: new URLSearchParams(body), ...init });
const valuesOf = async (sent) => (await sent.rows()).map(({ v }) => v);

test("a tick gives its row's key exactly, and the page's tick gives them all", async () => {
  const key = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('', ' a', 'a\r\n', '\0', '\ud800'),
  );
  const property = fc.asyncProperty(fc.uniqueArray(key, { minLength: 1 }), async (keys) => {
    const table = tableOf(keys, {}, { bulk });
    const [page, ...ticks] = nodesOf(await renderKit(DataTable(table)))
      .filter(({ attrs }) => attrs?.some(({ value }) => value === '_keys'))
      .map(({ attrs }) => ['_keys', attrs.find(({ name }) => name === 'value').value]);
    const read = (...fields) => readBulk(post([['_action', 'drop'], ...fields]), table);
    expect((await read(page, ...ticks)).keys).toEqual(keys);
    const last = await read(ticks.at(-1));
    expect(await valuesOf(last)).toEqual(keys.slice(-1));
    expect((await readBulk(post(last.fields), table)).keys).toEqual(keys.slice(-1));
  });
  await fc.assert(property, { seed: 12, numRuns: 100 });
});

test('all is what matches, on every page; no tick is no row', async () => {
  const table = tableOf(['ax', 'b', 'cx', 'dx'], { q: 'x', page: 2 }, { bulk, pageSize: 1 });
  const read = async (body) => valuesOf(await readBulk(post(`_action=drop&${body}`), table));
  expect(await read('_all=on&_keys=["cx"]')).toEqual(['ax', 'cx', 'dx']);
  expect(await read('_keys=["b","cx"]')).toEqual(['cx']);
  expect(await read('')).toEqual([]);
});

test("it posts to its action with the table's state", async () => {
  const table = tableOf(['a'], { q: 'a' }, { bulk: { ...bulk, action: '/act' } });
  expect(await renderKit(DataTable(table))).toMatch(/action="\/act\?q(?:=|&#x3D;)a"/);
});

test.each([
  ['an unknown action', 400, post('_action=other')],
  ['keys that are no list', 400, post('_action=drop&_keys={}')],
  ['all, with a filter that is not on offer', 400, post('_action=drop&_all=on')],
  ['a link', 400, new Request('http://localhost/?_action=drop&_keys=["a"]')],
  ['another site', 403, post('_action=drop', { headers: { 'sec-fetch-site': 'cross-site' } })],
])('%s is refused', async (_, status, request) => {
  const filters = [{ key: 'v', label: 'V', options: [] }];
  await expect(
    readBulk(request, tableOf(['a'], { v: 'gone' }, { bulk, filters })),
  ).rejects.toMatchObject({
    name: 'FormError',
    status,
  });
});

test('a row without a key is an error', () =>
  expect(renderKit(DataTable(tableOf([null], {}, { bulk })))).rejects.toThrow('`bulk.key`'));
