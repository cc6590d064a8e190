import { sql } from 'kysely';
import type { TablePage, TableQuery } from '../../admin/index.js';
import type { Visit } from '../context.js';
import { Deadline } from '../database/deadline.js';
import { Timeout } from '../database/errors.js';
import type { Sql } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import type { Row } from '../row.js';
import { buildCriteria, buildOrder, type Criteria } from './criteria.js';
import { countRows, openCursor, type Selection } from './gate.js';

const MAX_COUNTED = 10_000;
const MAX_SEARCHED = 50_000;
const COUNT_WAIT_MS = 250;
/** Reading this many more rows costs less than a second query that counts them. */
const LOOK_AHEAD = 64;

/** No index helps a search, so its count looks at only so many rows. A slow count is given up. */
async function count(visit: Visit, resource: Resource, { filtered, searched }: Criteria) {
  const deadline = new Deadline(Math.min(COUNT_WAIT_MS, visit.db.timeout));
  try {
    const found = await countRows(visit, resource, {
      where: filtered,
      limit: searched ? MAX_SEARCHED : MAX_COUNTED + 1,
      columns: searched && resource.search.map(({ column }) => column),
      figure: searched && sql`count(case when ${searched} then 1 end)`,
      deadline,
    });
    return searched
      ? { total: found.figure, capped: found.count === MAX_SEARCHED }
      : { total: Math.min(found.count, MAX_COUNTED), capped: found.count > MAX_COUNTED };
  } catch (error) {
    if (error instanceof Timeout) return { total: 0, capped: true };
    throw error;
  } finally {
    deadline.clear();
  }
}

/** One page of a list. With `within`, it is of the rows that point to one row, which are usually few. */
export async function loadPage(
  visit: Visit,
  resource: Resource,
  query: TableQuery,
  selection: Pick<Selection, 'columns' | 'data'>,
  within?: Sql,
): Promise<TablePage<Row> & { rows: Row[] }> {
  const { offset, limit } = query;
  const criteria = await buildCriteria(visit, resource, query, within && [within]);
  const order = await buildOrder(visit, resource, query);
  const asked = limit + (within ? LOOK_AHEAD : 1);
  const found = await openCursor(visit, resource, {
    ...selection,
    where: criteria.where,
    order,
    offset,
    limit: asked,
  });
  const rows = found.take(limit);
  const isExact = found.count < asked && (rows.length > 0 || offset === 0);
  const exact = { rows, total: offset + found.count, capped: false };
  if (isExact && within) return exact;
  const { total, capped } = await count(visit, resource, criteria);
  if (isExact) return exact;
  if (rows.length === 0) return { rows, total: Math.min(total, offset), capped: false };
  return { rows, total: Math.max(total, offset + rows.length), capped };
}
