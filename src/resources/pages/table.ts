import type { Filter, Column as TableColumn, TableOptions } from '../../admin/index.js';
import { ONCE } from '../changes/once.js';
import type { Visit } from '../context.js';
import type { Column, Reference } from '../database/schema.js';
import { retryWithValues } from '../hooks.js';
import {
  attributesIn,
  isOrdinary,
  type Listed,
  needsView,
  type Resource,
} from '../model/resource.js';
import { fromList, hasPage, keyOf, listPath, rowPath, withQuery } from '../paths.js';
import { allowed, can } from '../read/access.js';
import { tableKey } from '../read/criteria.js';
import { readEveryRow } from '../read/export.js';
import { isAskedAboutRows } from '../read/gate.js';
import { loadPage } from '../read/listing.js';
import { pointingTo } from '../read/sql.js';
import { namingColumns, titleOf } from '../read/titles.js';
import { addLinks, canPick, referencesIn } from '../relations/belongs-to.js';
import { cellOf, type Links, type Row } from '../row.js';
import { buildColumn, buildFilter, type ListedRow } from './columns.js';

type Table = TableOptions<ListedRow>;

const SHOWN_ON_A_PHONE = 3;
const MAX_KEPT_LINKS = 10_000;

/** The columns that link to the row: its title, or else the first that points nowhere else. */
function findLeaders({ titleColumns }: Resource, list: Listed[]): Listed[] {
  const plain = list.filter(
    ({ attribute, own }) => attribute && !attribute.reference && !own?.cell && !own?.value,
  );
  const titles = plain.filter(({ attribute }) =>
    titleColumns.includes(attribute?.column as Column),
  );
  return titles.length > 0 ? titles : plain.slice(0, 1);
}

/** Only what the list shows is read, and the row's data only if a function will be given it. */
function selectionFor(resource: Resource, list: Listed[], more: Column[]) {
  const hasFunctions =
    isAskedAboutRows(resource) || list.some(({ own }) => own?.value ?? own?.cell);
  return {
    columns: [...more, ...attributesIn(list).map(({ column }) => column)],
    data: hasFunctions ? ('small' as const) : ('none' as const),
  };
}

function firstSort({ options: { sort }, attributes }: Resource): string | undefined {
  const named = (name: string | undefined) => attributes.find(({ column }) => column.name === name);
  const [rising, falling] = [named(sort), named(sort?.slice(1))];
  return rising ? tableKey(rising) : falling && `-${tableKey(falling)}`;
}

async function addPaths(visit: Visit, resource: Resource, rows: ListedRow[], query: string) {
  const linked = rows.filter((row) => hasPage(resource, row));
  for (const row of await allowed(visit, resource, 'view', linked))
    row.view = rowPath(visit, resource, row) + query;
  for (const row of await allowed(visit, resource, 'edit', linked))
    row.edit = `${rowPath(visit, resource, row)}/edit${query}`;
}

/** The rows of another table that point to one row. */
export interface Narrowing {
  reference: Reference;
  parent: Row;
}

/** A resource's table without what only its own page has: search, filters, export and actions. */
export function plainTable(visit: Visit, resource: Resource, narrowing?: Narrowing): Table {
  const fixed = narrowing?.reference.columns ?? [];
  const others = resource.list.filter(
    ({ attribute }) => !fixed.includes(attribute?.column as Column),
  );
  const list = others.length > 0 ? others : resource.list;
  const leaders = findLeaders(resource, list);
  const foremost = [
    ...new Set([...leaders, ...list.filter(({ attribute }) => !attribute?.column.isSerial)]),
  ].slice(0, SHOWN_ON_A_PHONE);
  const columns = list.map((listed) => ({
    secondary: !foremost.includes(listed),
    ...buildColumn(visit, resource, listed, leaders.includes(listed)),
  }));
  const links: TableColumn<ListedRow> = {
    key: '__links',
    label: visit.site.say('Actions'),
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
    sort: firstSort(resource),
    searchable: false,
    columns: resource.hasPages && resource.key.length > 0 ? [...columns, links] : columns,
    async rows(query) {
      const within = narrowing && pointingTo(visit, narrowing.reference, [narrowing.parent]);
      const selection = selectionFor(resource, list, namingColumns(resource));
      const page = await loadPage(visit, resource, query, selection, within);
      await Promise.all([
        addLinks(visit, page.rows, referencesIn(attributesIn(list))),
        addPaths(visit, resource, page.rows, narrowing ? '' : fromList(visit.url.search)),
      ]);
      return page;
    },
  };
}

/** The table as its URL is read: by the page, the export and bulk actions alike. */
export const fullTable = (visit: Visit, resource: Resource): Table => ({
  ...plainTable(visit, resource),
  searchable: resource.search.length > 0,
  filters: resource.filters.map((attribute) => buildFilter(visit, resource, attribute)),
});

export const DELETE = 'delete';

/** `isOffered` leaves out what the user is not offered. A post is checked row by row instead. */
export function bulkOptions(
  visit: Visit,
  resource: Resource,
  isOffered: (action: string) => boolean,
): Table['bulk'] {
  const { say, usedForms } = visit.site;
  const own = [...resource.actions].map(([key, { label, confirm }]) => ({
    key,
    text: label,
    question: confirm,
  }));
  const actions = [...own, { key: DELETE, text: say('Delete') }].filter(({ key }) =>
    isOffered(key),
  );
  if (resource.key.length === 0 || actions.length === 0) return undefined;
  const path = `${listPath(visit, resource)}/-/bulk`;
  return {
    key: (row) => keyOf(resource, row) ?? '~,~',
    title: (row) => titleOf(visit, resource, row),
    // Delete asks first, on a page that has a token of its own.
    action: own.length > 0 ? withQuery(path, { [ONCE]: usedForms.issue() }) : path,
    actions,
  };
}

export async function listTable(visit: Visit, resource: Resource): Promise<Table> {
  const offered = new Set<string>();
  for (const action of ['export', DELETE, ...resource.actions.keys()])
    if (await can(visit, resource, action)) offered.add(action);
  const filters: Filter[] = [];
  for (const attribute of resource.filters) {
    const isOpen =
      !needsView(resource, 'filters', attribute) || (await can(visit, resource, 'view'));
    if (isOpen && (!attribute.reference || (await canPick(visit, attribute.reference))))
      filters.push(buildFilter(visit, resource, attribute));
  }
  return {
    ...fullTable(visit, resource),
    filters,
    csv: offered.has('export') ? `${listPath(visit, resource)}/-/csv` : undefined,
    bulk: bulkOptions(visit, resource, (action) => offered.has(action)),
  };
}

/** Without a `list`, the file has every column that is shown and is no secret. */
export function exportTable(visit: Visit, resource: Resource): Table {
  const list = resource.options.list
    ? resource.list
    : resource.attributes.filter(isOrdinary).map((attribute) => ({ attribute, own: undefined }));
  const references = referencesIn(attributesIn(list));
  const links: Links = new Map();
  let batches: AsyncGenerator<Row[]> | undefined;
  return {
    ...fullTable(visit, resource),
    columns: list.map((listed) => buildColumn(visit, resource, listed, false)),
    async rows(query) {
      batches ??= readEveryRow(visit, resource, query, selectionFor(resource, list, resource.key));
      for (let next = await batches.next(); !next.done; next = await batches.next()) {
        const rows = await allowed(visit, resource, 'export', next.value);
        for (const known of links.values()) if (known.size > MAX_KEPT_LINKS) known.clear();
        await retryWithValues(() => addLinks(visit, rows, references, links));
        if (rows.length > 0) return { rows, total: 0, capped: true };
      }
      return { rows: [], total: 0 };
    },
  };
}
