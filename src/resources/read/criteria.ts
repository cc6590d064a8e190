// A table's search, filters and order, as SQL.
import { sql } from 'kysely';
import type { TableQuery } from '../../admin/index.js';
import type { Visit } from '../context.js';
import type { Column, Sql } from '../database/schema.js';
import { type Attribute, isShown, needsView, type Resource } from '../model/resource.js';
import { filterByChoice, orderByTitle, searchByTitle } from '../relations/belongs-to.js';
import { cellsOf } from '../row.js';
import { allowed, can, canViewAll, MAX_ASKED } from './access.js';
import { type Order, selectRows } from './gate.js';
import { ALWAYS, allOf, anyOf, at, inBatches, matching, NEVER } from './sql.js';
import { holdsWord, splitSearch } from './words.js';

/** A column's name in a table's URL, where some names and a leading minus mean other things. */
export const tableKey = ({ column: { name } }: Attribute): string =>
  /^(?:q|sort|page|confirmed)$|^[-_]/.test(name) ? `_${name}` : name;

async function searchCondition(visit: Visit, search: Attribute[], text: string): Promise<Sql> {
  const inSomeColumn = async (word: string): Promise<Sql> =>
    anyOf(
      await Promise.all(
        search.map((it) => (it.reference ? searchByTitle : holdsWord)(visit, it, word)),
      ),
    );
  const words = splitSearch(text);
  return words ? allOf(await Promise.all(words.map(inSomeColumn))) : NEVER;
}

async function filterConditions(visit: Visit, attribute: Attribute, query: TableQuery) {
  const { column, kind, reference } = attribute;
  const own = <Value>(record: Record<string, Value> = {}): Value | undefined =>
    Object.hasOwn(record, tableKey(attribute)) ? record[tableKey(attribute)] : undefined;
  const [choice, range] = [own(query.filters), own(query.ranges)];
  if (kind.filter && (range || (choice !== undefined && kind.filter.type === 'boolean')))
    return kind.filter.where(attribute, at(column), { choice, range }, visit.site);
  if (choice === undefined) return [];
  return [
    reference
      ? await filterByChoice(visit, reference, choice)
      : matching(visit, [column], [[choice]]),
  ];
}

/**
 * A condition that leaves out those of some rows that the user may not view, unless they may view all.
 * SQL cannot ask `can`, so the rows are read, up to a limit.
 */
async function narrowToViewable(visit: Visit, resource: Resource, where: Sql) {
  const { key, options } = resource;
  if (!options.can) return (await can(visit, resource, 'view')) ? undefined : NEVER;
  const [sample] = await selectRows(visit, resource, { where: ALWAYS, columns: [], limit: 1 });
  if (!sample) return undefined;
  if ((await canViewAll(visit, resource, sample)) !== undefined)
    return (await can(visit, resource, 'view', sample)) ? undefined : NEVER;
  const rows = await selectRows(visit, resource, { where, columns: key, limit: MAX_ASKED });
  const open = new Set(await allowed(visit, resource, 'view', rows));
  if (open.size === rows.length) return undefined;
  if (key.length === 0) return NEVER;
  const closed = rows.filter((row) => !open.has(row)).map((row) => cellsOf(row, key));
  return sql`not ${anyOf(inBatches(closed, key).map((some) => matching(visit, key, some)))}`;
}

export interface Criteria {
  filtered: Sql;
  searched: Sql | undefined;
  /** Both of those. */
  where: Sql;
}

export async function buildCriteria(
  visit: Visit,
  resource: Resource,
  query: TableQuery,
  within: Sql[] = [],
): Promise<Criteria> {
  const filters = await Promise.all(
    resource.filters.map((it) => filterConditions(visit, it, query)),
  );
  const searched = query.search
    ? await searchCondition(visit, resource.search, query.search)
    : undefined;
  const criteriaWith = (...more: Sql[]): Criteria => {
    const filtered = allOf([...within, ...filters.flat(), ...more]);
    return { filtered, searched, where: searched ? allOf([filtered, searched]) : filtered };
  };
  const asked = criteriaWith();

  // A row that the user may list but not view is found only by the columns that need no `view`.
  const open = resource.search.filter((it) => !needsView(resource, 'search', it));
  const filtersByMore = resource.filters.some(
    (it, index) => filters[index]?.length && needsView(resource, 'filters', it),
  );
  const searchesMore = searched && open.length < resource.search.length;
  if (!filtersByMore && !searchesMore) return asked;
  const viewable = await narrowToViewable(visit, resource, asked.where);
  if (!viewable) return asked;
  if (filtersByMore) return criteriaWith(viewable);
  return criteriaWith(anyOf([viewable, await searchCondition(visit, open, query.search)]));
}

export interface ListOrder extends Order {
  /** It is the order of a one-column key alone. */
  byKey?: { column: Column; descending: boolean } | undefined;
}

/** Ends in the key, so that no row is on two pages. */
export async function buildOrder(
  visit: Visit,
  { key, attributes, table }: Resource,
  { sort, descending }: TableQuery,
): Promise<ListOrder> {
  const attribute = attributes.find((it) => tableKey(it) === sort);
  const byTitle = attribute?.reference && (await orderByTitle(visit, attribute.reference));
  const sorted = attribute && !byTitle && !attribute.isConcealed ? [attribute.column] : [];
  const others = attributes
    .filter((it) => attribute && isShown(it) && !it.isConcealed && it.kind.isSortable)
    .map(({ column }) => column);
  const columns = [...new Set([...sorted, ...(table.key.length > 0 ? table.key : others)])];
  const terms = [
    ...(byTitle?.terms ?? []),
    ...columns.map((column) => visit.site.dialect.values.sortable(column, at(column))),
  ];
  const [only] = key;
  const isByKey = terms.length === 1 && only === columns[0] && only?.range && !only.isNullable;
  return {
    terms: terms.map((term) => (descending ? sql`${term} desc` : term)),
    join: byTitle?.join,
    byKey: isByKey ? { column: only, descending } : undefined,
  };
}
