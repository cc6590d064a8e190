import fc from 'fast-check';
import { createEngine } from 'renderables';
import { Badge, Confirm, DataTable, Link, withAdmin } from 'renderables/admin';
import { expect, test } from 'vitest';
import { folder } from '../support/index.js';
import { renderKit, tableOf, textsOf } from '../support/tables.js';

const withViews = (files) => createEngine(withAdmin({ views: folder(files), strict: true }));
const Table = (...cells) =>
  DataTable(
    tableOf(
      ['<a>'],
      {},
      {
        columns: [{ key: 'v', align: 'end' }, ...cells.map((cell, n) => ({ key: `c${n}`, cell }))],
      },
    ),
  );

test("a user's row, cell, text and link print every cell, with or without a node", async () => {
  const engine = withViews({
    'admin/table-row.hbs': '<tr>{{#each _Array}}{{@index}}{{render this}}{{/each}}</tr>',
    'admin/table-cell.hbs':
      '[{{@root.classes}}{{@id}}|{{#each _Array}}{{or text}}={{/each}}{{#render _Array}}none{{/render}}]',
    'admin/text.hbs': '({{text}})',
    'admin/link.hbs': '{{href}}',
  });
  const cells = [() => Link(7, '/x'), () => null, () => ['b', Link('c', '/y')], async () => 'd'];
  expect(await engine.renderPartial(Table(...cells))).toContain(
    '<tr>0[text-end|&lt;a&gt;=(&lt;a&gt;)]1[|7=/x]2[|none]3[|b=c=(b)/y]4[|',
  );
});

test('a link that was given more keeps it', async () => {
  const link = Link('a', '/a');
  const engine = withViews({ 'admin/link.hbs': '{{#if more}}more{{/if}}<a id="{{@id}}"></a>' });
  const table = Table(
    () => ({ ...link, id: 'own', scripts: ['/own.js'] }),
    () => ({ ...link, data: { ...link.data, more: true } }),
    () => Confirm({ text: 'Drop', question: 'Sure?', action: '/drop' }),
  );
  expect(await engine.render(table)).toMatch(/own\.js.*confirm\..*id="own".*more<a.*Sure\?/s);
  expect((await engine.renderFragment(table, { id: 'own' })).html).toBe('<a id="own"></a>');
});

test('one Renderable may stand in many cells, and every template is listed', async () => {
  const shared = { template: 'admin/text', data: { text: 'same' } };
  const table = Table(
    () => shared,
    () => shared,
    () => Badge('b'),
  );
  expect(textsOf(await renderKit(table), 'td')).toEqual(['<a>', 'same', 'same', 'b']);
  expect((await withViews({}).compose(table)).templates).toEqual(
    ['table', 'table-results', 'table-row', 'table-cell', 'text', 'badge'].map(
      (name) => `admin/${name}`,
    ),
  );
});

test('a cell is the same with a node and without', async () => {
  const values = ['<b>', '', 0, 1e300, 5n, true, false, null, new Date(0), new Date(NaN)];
  const widgets = [Link('<b>', 'javascript:x'), Link(new Date(0), '/'), Badge('', 'info')];
  for (const value of [...values, ...widgets]) {
    const html = await renderKit(
      Table(
        () => value,
        () => [value],
      ),
      { locale: 'de' },
    );
    const [, stamped, composed] = html.match(/<td.*?<\/td>/gs);
    expect(stamped).toBe(composed);
  }
});

test('a cached table notices that the template of its cells has changed', async () => {
  const cacheStore = new Map();
  const table = { ...Table(), cache: { key: 'k', ttl: 60_000 } };
  for (const text of ['one', 'two']) {
    const views = folder({ 'admin/table-cell.hbs': `<td>${text}</td>` });
    const html = await createEngine(withAdmin({ views, cacheStore })).renderPartial(table);
    expect(textsOf(html, 'td')).toEqual([text]);
  }
});

test("a cell's time is written as ISO 8601", async () => {
  const range = { min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
  const dates = fc.sample(fc.date(range), { seed: 12, numRuns: 300 });
  const html = await renderKit(DataTable(tableOf(dates, {}, { pageSize: 300 })));
  expect(html.match(/(?<=datetime=")[^"]*/g)).toEqual(dates.map((date) => date.toISOString()));
});
