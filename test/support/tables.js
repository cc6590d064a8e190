import { parse } from 'csv-parse/sync';
import { createEngine } from 'renderables';
import { DataTable, tableCsv, withAdmin } from 'renderables/admin';
import { nodesOf } from './dom.js';

const engine = createEngine(withAdmin({ strict: true }));

export const renderKit = (node, locals) =>
  engine.renderPartial(node, { locals: { locale: 'en', timeZone: 'UTC', ...locals } });

const textIn = (node) => node.value ?? (node.childNodes ?? []).map(textIn).join('');

export const textsOf = (html, tag) =>
  nodesOf(html)
    .filter(({ nodeName }) => nodeName === tag)
    .map((node) => textIn(node).trim());

/** A table whose only column is `v`, unless `more` says otherwise. */
export const tableOf = (values, query = {}, more = {}) => ({
  id: 't',
  label: 'Things',
  url: `/?${new URLSearchParams(query)}`,
  columns: ['v'],
  rows: values.map((v, index) => ({ v, index })),
  ...more,
});

export const cellsOf = async (table, locals) =>
  textsOf(await renderKit(DataTable(table), locals), 'td');

export const recordsOf = async (table, locals) =>
  parse(await (await tableCsv(table, { locals })).text()).slice(1);

/** The places that the values had, in the order that a sort gives them. */
export async function orderOf(values, sort = 'v', locals = {}) {
  const table = tableOf(values, { sort }, { columns: ['index', 'v'] });
  return (await recordsOf(table, locals)).map(([index]) => Number(index));
}
