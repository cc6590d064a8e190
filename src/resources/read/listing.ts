import { sql } from 'kysely';
import type { TableQuery } from '../../admin/index.js';
import { type Column, isSortable, type Sql } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { cellOf, type Row, type Visit } from '../visit.js';
import { filterConditions, orderOf, searchCondition } from './conditions.js';
import {
  allOf,
  at,
  countRows,
  fetchRows,
  selectEach,
  selectKeys,
  selectRows,
  sourceOf,
} from './select.js';

const MAX_COUNTED = 10_000;
const MAX_SEARCHED = 50_000;
const COUNT_WAIT_MS = 250;
const KEYS_AT_ONCE = 100_000;

export async function whereOf(visit: Visit, resource: Resource, query: TableQuery): Promise<Sql> {
  return allOf([
    ...filterConditions(visit, resource, query),
    await searchCondition(visit, resource, query.search),
  ]);
}

interface Count {
  total: number;
  capped: boolean;
}

/** No index helps a search, so its count looks at only so many rows. */
async function countOf(
  visit: Visit,
  resource: Resource,
  query: TableQuery,
  within: Sql[],
): Promise<Count> {
  const source = sourceOf(visit, resource);
  const filtered = allOf([...within, ...filterConditions(visit, resource, query)]);
  if (query.search === '') {
    const found = await countRows(visit, source, filtered, MAX_COUNTED + 1);
    return { total: Math.min(found, MAX_COUNTED), capped: found > MAX_COUNTED };
  }
  const [found] = await fetchRows(
    visit,
    sql`select count(*) as seen, count(case when ${await searchCondition(visit, resource, query.search)} then 1 end) as n
        from (select * from ${source} t where ${filtered} limit ${sql.lit(MAX_SEARCHED)}) t`,
  );
  return { total: Number(found?.n ?? 0), capped: Number(found?.seen) === MAX_SEARCHED };
}

/** Gives up on a count that is still running some time after the rows have come. */
async function unlessSlow(count: Promise<Count>): Promise<Count> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<Count>((resolve) => {
    timer = setTimeout(resolve, COUNT_WAIT_MS, { total: 0, capped: true });
  });
  return Promise.race([count, late]).finally(() => clearTimeout(timer));
}

export async function pageOf(
  visit: Visit,
  resource: Resource,
  query: TableQuery,
  columns: Column[],
  within: Sql[],
): Promise<Count & { rows: Row[] }> {
  const { offset, limit } = query;
  const where = allOf([...within, await whereOf(visit, resource, query)]);
  const order = await orderOf(visit, resource, query);
  const found = await selectRows(visit, resource, {
    where,
    order,
    columns,
    offset,
    limit: limit + 1,
  });
  const count = await unlessSlow(countOf(visit, resource, query, within));
  const rows = found.slice(0, limit);
  const reached = offset + rows.length;
  if (found.length <= limit && (rows.length > 0 || offset === 0))
    return { rows, total: reached, capped: false };
  if (rows.length === 0) return { rows, total: Math.min(count.total, offset), capped: false };
  return { rows, total: Math.max(count.total, reached), capped: count.capped };
}

/** Every row that matches, in order, with little in memory and without sorting the table for each batch. */
export async function* everyRow(
  visit: Visit,
  resource: Resource,
  query: TableQuery,
  columns: Column[],
): AsyncGenerator<Row[]> {
  const where = await whereOf(visit, resource, query);
  const order = await orderOf(visit, resource, query);
  const selection = { where, order, columns, isWhole: true };
  const size = columns.some(({ kind }) => kind === 'binary') ? 50 : 1000;

  if (order.byKey) {
    const { column, descending } = order.byKey;
    for (let rest = where; ; ) {
      const rows = await selectRows(visit, resource, { ...selection, where: rest, limit: size });
      yield rows;
      if (rows.length < size) return;
      const last = visit.site.dialect.value(column, `${cellOf(rows.at(-1) as Row, column)}`);
      rest = allOf([where, sql`${at(column)} ${sql.raw(descending ? '<' : '>')} ${last}`]);
    }
  }

  if (resource.key.length === 0) {
    const terms =
      order.terms.length > 0 ? order.terms : columns.filter(isSortable).map((column) => at(column));
    const limit = size * 20;
    for (let offset = 0; ; offset += limit) {
      const rows = await selectRows(visit, resource, {
        ...selection,
        order: { ...order, terms },
        offset,
        limit,
      });
      for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
      if (rows.length < limit) return;
    }
  }

  for (let offset = 0; ; offset += KEYS_AT_ONCE) {
    const slice = {
      where,
      order,
      columns: resource.key,
      hasData: false,
      offset,
      limit: KEYS_AT_ONCE,
    };
    const keys = await selectEach(visit, resource, slice, (row) => keyOf(resource, row));
    for (let start = 0; start < keys.length; start += size) {
      const some = keys.slice(start, start + size);
      if (some.includes(undefined)) {
        yield await selectRows(visit, resource, {
          ...selection,
          offset: offset + start,
          limit: some.length,
        });
        continue;
      }
      const rows = await selectKeys(visit, resource, some as string[], { columns, isWhole: true });
      const byKey = new Map(rows.map((row) => [keyOf(resource, row), row]));
      yield some.flatMap((key) => byKey.get(key) ?? []);
    }
    if (keys.length < KEYS_AT_ONCE) return;
  }
}
