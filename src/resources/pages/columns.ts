// A resource's list, as the columns and filters of the kit's table.

import { sql } from 'kysely';
import { type Filter, Link, type Column as TableColumn } from '../../admin/index.js';
import { truncate } from '../../values/text.js';
import type { Visit } from '../context.js';
import type { Data } from '../database/database.js';
import { callHook } from '../hooks.js';
import type { Attribute, Listed, Resource } from '../model/resource.js';
import { tableKey } from '../read/criteria.js';
import { selectDistinct } from '../read/gate.js';
import { allOf, at } from '../read/sql.js';
import { everyWord, holdsWord } from '../read/words.js';
import { pickerSearch } from '../relations/belongs-to.js';
import type { Row } from '../row.js';
import { CellContent, cellText, exportedText } from './cells.js';

/** A row, with where the user may go from it. */
export type ListedRow = Row & { view?: string; edit?: string };

export function buildFilter(visit: Visit, resource: Resource, attribute: Attribute): Filter {
  const { column, kind, label, options, reference } = attribute;
  const named = { key: tableKey(attribute), label };
  const choices = options.options ?? column.choices;
  if (choices && kind.filter?.type !== 'boolean')
    return {
      ...named,
      options: choices.map((it) =>
        typeof it === 'string' ? { value: it, text: it || visit.site.say('(empty)') } : it,
      ),
    };
  if (reference) return { ...named, search: pickerSearch(visit, reference) };
  if (kind.filter) return { ...named, type: kind.filter.type };
  return {
    ...named,
    async search({ text, values, limit }) {
      const where = allOf([
        sql`${at(column)} is not null`,
        everyWord(text, (word) => [holdsWord(visit, attribute, word)]),
      ]);
      const found = values ?? (await selectDistinct(visit, resource, column, { where, limit }));
      return found.map((value) => ({ value, text: truncate(value, 80) }));
    },
  };
}

function standardColumn(visit: Visit, attribute: Attribute, leadsToRow: boolean) {
  const { label, kind, column, options } = attribute;
  return {
    label,
    align: column.identifies || options.options ? undefined : kind.align,
    value: (row: ListedRow) => exportedText(attribute, row),
    cell(row: ListedRow) {
      const text = leadsToRow && row.view && cellText(visit, attribute, row, 'short');
      return text ? Link(text, `${row.view}`) : CellContent(visit, attribute, row, 'short');
    },
  };
}

export function buildColumn(
  visit: Visit,
  { table }: Resource,
  { attribute, own }: Listed,
  leadsToRow: boolean,
): TableColumn<ListedRow> {
  const { value, cell, rank, ...rest } = own ?? { key: '' };
  const withData =
    <Result>(given: (data: Data) => Result) =>
    ({ data }: Row) =>
      callHook(visit, `${table.name}.list.${rest.key}`, () => given(data));
  const isSortable = attribute && (attribute.kind.isSortable || attribute.reference !== undefined);
  return {
    ...(attribute && standardColumn(visit, attribute, leadsToRow)),
    ...rest,
    key: attribute ? tableKey(attribute) : rest.key,
    sortable: isSortable === true && rest.sortable !== false,
    ...(value && { value: withData(value), cell: undefined }),
    ...(cell && { cell: withData(cell) }),
  };
}
