import {
  type Filter,
  Link,
  type Column as TableColumn,
  type TableOptions,
} from '../../admin/index.js';
import { allowed, can } from '../access.js';
import { type Column, isDated, isNumeric, isSortable, type Reference } from '../database/schema.js';
import { type Attribute, isOrdinary, type Listed, type Resource } from '../model/resource.js';
import { fromList, hasPage, keyOf, listPath, rowPath } from '../paths.js';
import { tableKey } from '../read/conditions.js';
import { everyRow, pageOf } from '../read/listing.js';
import { searchIn, searchValues } from '../read/pickers.js';
import { matching } from '../read/select.js';
import { addTitles, titleOf } from '../read/titles.js';
import { exportCell, optionText } from '../values/show.js';
import { cellOf, cellsOf, type Row, type Visit } from '../visit.js';
import { CellContent, cellText } from './cells.js';

/** A row, with where the user may go from it. */
type ListedRow = Row & { view?: string; edit?: string };

const SHOWN_ON_A_PHONE = 3;

function filterOf(visit: Visit, resource: Resource, attribute: Attribute): Filter {
  const { column, label, options, reference } = attribute;
  const named = { key: tableKey(attribute), label };
  const choices = options.options ?? column.choices;
  if (column.kind === 'boolean') return { ...named, type: 'boolean' };
  if (choices)
    return {
      ...named,
      options: choices.map((it) =>
        typeof it === 'string' ? { value: it, text: it || visit.site.say('(empty)') } : it,
      ),
    };
  if (reference) return { ...named, search: searchIn(visit, reference) };
  if (isDated(column)) return { ...named, type: 'date' };
  return isNumeric(column)
    ? { ...named, type: 'number' }
    : { ...named, search: searchValues(visit, resource, column) };
}

function exported(attribute: Attribute, row: Row): string | null {
  const { column } = attribute;
  const cell = cellOf(row, column);
  return (
    cell &&
    (row.titles?.get(column)?.text ?? optionText(attribute, cell) ?? exportCell(column, cell))
  );
}

function columnOf(
  visit: Visit,
  { attribute, own }: Listed,
  leadsToRow: boolean,
): TableColumn<ListedRow> {
  const { value, cell, rank, ...rest } = own ?? { key: '' };
  const standard: Partial<TableColumn<ListedRow>> = attribute
    ? {
        label: attribute.label,
        align:
          isNumeric(attribute.column) && !attribute.column.identifies && !attribute.options.options
            ? 'end'
            : undefined,
        value: (row) => exported(attribute, row),
        cell(row) {
          const text = leadsToRow && row.view && cellText(visit, attribute, row, 'short');
          return text ? Link(text, `${row.view}`) : CellContent(visit, attribute, row, 'short');
        },
      }
    : {};
  return {
    ...standard,
    ...rest,
    key: attribute ? tableKey(attribute) : rest.key,
    sortable:
      attribute !== undefined &&
      (isSortable(attribute.column) || !!attribute.reference) &&
      rest.sortable !== false,
    ...(value && { value: ({ data }) => value(data), cell: undefined }),
    ...(cell && { cell: ({ data }) => cell(data) }),
  };
}

/** The columns that link to the row: its title, or else the first that points nowhere else. */
function leadersOf({ titleColumns }: Resource, list: Listed[]): Listed[] {
  const plain = list.filter(
    ({ attribute, own }) => attribute && !attribute.reference && !own?.cell && !own?.value,
  );
  const titles = plain.filter(({ attribute }) =>
    titleColumns.includes(attribute?.column as Column),
  );
  return titles.length > 0 ? titles : plain.slice(0, 1);
}

const attributesIn = (list: Listed[]): Attribute[] =>
  list.flatMap(({ attribute }) => attribute ?? []);

const columnsFor = ({ key, titleColumns }: Resource, list: Listed[]): Column[] => [
  ...key,
  ...titleColumns,
  ...attributesIn(list).map(({ column }) => column),
];

function sortOf({ options: { sort }, attributes }: Resource): string | undefined {
  const named = (name: string | undefined) => attributes.find(({ column }) => column.name === name);
  const [rising, falling] = [named(sort), named(sort?.slice(1))];
  return rising ? tableKey(rising) : falling && `-${tableKey(falling)}`;
}

async function addLinks(
  visit: Visit,
  resource: Resource,
  rows: ListedRow[],
  query: string,
): Promise<void> {
  const linked = rows.filter((row) => hasPage(resource, row));
  for (const row of await allowed(visit, resource, 'view', linked))
    (row as ListedRow).view = rowPath(visit, resource, row) + query;
  for (const row of await allowed(visit, resource, 'edit', linked))
    (row as ListedRow).edit = `${rowPath(visit, resource, row)}/edit${query}`;
}

/** The rows of another table that point to one row. */
export interface Narrowing {
  reference: Reference;
  parent: Row;
}

/** A resource's table without what only its own page has: search, filters, export and actions. */
export function plainTable(
  visit: Visit,
  resource: Resource,
  narrowing?: Narrowing,
): TableOptions<ListedRow> {
  const { say } = visit.site;
  const fixed = narrowing?.reference.columns ?? [];
  const others = resource.list.filter(
    ({ attribute }) => !fixed.includes(attribute?.column as Column),
  );
  const list = others.length > 0 ? others : resource.list;
  const leaders = leadersOf(resource, list);
  const within = narrowing
    ? [matching(visit, fixed, [cellsOf(narrowing.parent, narrowing.reference.targets)])]
    : [];
  const foremost = [
    ...new Set([...leaders, ...list.filter(({ attribute }) => !attribute?.column.isSerial)]),
  ].slice(0, SHOWN_ON_A_PHONE);
  const columns = list.map((listed) => ({
    secondary: !foremost.includes(listed),
    ...columnOf(visit, listed, leaders.includes(listed)),
  }));
  const links: TableColumn<ListedRow> = {
    key: '__links',
    label: say('Actions'),
    align: 'end',
    sortable: false,
    secondary: leaders.length > 0,
    cell(row) {
      // A title that leads to the row leaves the room to the other columns.
      const isLinked = attributesIn(leaders).some(({ column }) => cellOf(row, column)?.trim());
      const [view, edit] = [isLinked ? undefined : row.view, row.edit];
      return { template: 'resources/row-links', data: { view, edit } };
    },
  };
  return {
    id: 'rows',
    label: resource.label,
    url: visit.url,
    sort: sortOf(resource),
    searchable: false,
    columns: resource.hasPages && resource.key.length > 0 ? [...columns, links] : columns,
    async rows(query) {
      const page = await pageOf(visit, resource, query, columnsFor(resource, list), within);
      await Promise.all([
        addTitles(visit, page.rows, attributesIn(list)),
        addLinks(visit, resource, page.rows, narrowing ? '' : fromList(visit.url.search)),
      ]);
      return page;
    },
  };
}

/** The table as its URL is read: by the page, the export and bulk actions alike. */
export const fullTable = (visit: Visit, resource: Resource): TableOptions<ListedRow> => ({
  ...plainTable(visit, resource),
  searchable: resource.search.length > 0,
  filters: resource.filters.map((attribute) => filterOf(visit, resource, attribute)),
});

export const DELETE = 'delete';

/** `isOffered` leaves out what the user is not offered. A post is checked row by row instead. */
export function bulkOf(
  visit: Visit,
  resource: Resource,
  isOffered: (action: string) => boolean,
): TableOptions<ListedRow>['bulk'] {
  const actions = [
    ...[...resource.actions].map(([key, { label, confirm }]) => ({
      key,
      text: label,
      question: confirm,
    })),
    { key: DELETE, text: visit.site.say('Delete') },
  ].filter(({ key }) => isOffered(key));
  if (resource.key.length === 0 || actions.length === 0) return undefined;
  return {
    key: (row) => keyOf(resource, row) ?? '~,~',
    title: (row) => titleOf(visit, resource, row),
    action: `${listPath(visit, resource)}/-/bulk`,
    actions,
  };
}

export async function listTable(
  visit: Visit,
  resource: Resource,
): Promise<TableOptions<ListedRow>> {
  const offered = new Set<string>();
  for (const action of ['export', DELETE, ...resource.actions.keys()])
    if (await can(visit, resource, action)) offered.add(action);
  const filters: Filter[] = [];
  for (const attribute of resource.filters) {
    const target = attribute.reference && visit.site.resources.get(attribute.reference.to);
    if (!target || (await can(visit, target, 'list')))
      filters.push(filterOf(visit, resource, attribute));
  }
  return {
    ...fullTable(visit, resource),
    filters,
    csv: offered.has('export') ? `${listPath(visit, resource)}/-/csv` : undefined,
    bulk: bulkOf(visit, resource, (action) => offered.has(action)),
  };
}

/** Without a `list`, the file has every column that is shown and is no secret. */
export function exportTable(visit: Visit, resource: Resource): TableOptions<ListedRow> {
  const list = resource.options.list
    ? resource.list
    : resource.attributes.filter(isOrdinary).map((attribute) => ({ attribute, own: undefined }));
  const table = fullTable(visit, resource);
  let batches: AsyncGenerator<Row[]> | undefined;
  return {
    ...table,
    columns: list.map((listed) => columnOf(visit, listed, false)),
    async rows(query) {
      batches ??= everyRow(visit, resource, query, columnsFor(resource, list));
      for (let next = await batches.next(); !next.done; next = await batches.next()) {
        const rows = await allowed(visit, resource, 'export', next.value);
        await addTitles(visit, rows, attributesIn(list));
        if (rows.length > 0) return { rows, total: 0, capped: true };
      }
      return { rows: [], total: 0 };
    },
  };
}
