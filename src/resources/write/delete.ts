import { sql } from 'kysely';
import { allowed } from '../access.js';
import type { Reference } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { countRows, inBatches, matching, selectRows } from '../read/select.js';
import { Refusal } from '../refusal.js';
import { cellsOf, type Row, resourceOf, type Visit } from '../visit.js';
import { inOrder } from './order.js';
import { workOf } from './violations.js';

const MAX_FOLLOWING = 100_000;
const MAX_COUNTED = 1000;

/** Rows that point to those being deleted, and what becomes of them. */
export interface Dependants {
  resource: Resource;
  fate: Reference['onDelete'];
  /** Only those that exist for the user. */
  rows: Row[];
  /** There are more than `rows`, which were not read. */
  isCapped: boolean;
  /** Some are out of the user's scope. */
  hasUnseen: boolean;
  /** They would go, but the user may not delete them all. */
  isForbidden: boolean;
  /** They exist only in their parent's form, and the database will not delete them by itself. */
  areOwned: boolean;
}

export interface Deletion {
  resource: Resource;
  rows: Row[];
  dependants: Dependants[];
  /** Why it cannot be done. */
  obstacle: string | undefined;
}

async function dependantsOf(
  visit: Visit,
  parent: Resource,
  reference: Reference,
  parents: Row[],
): Promise<Dependants> {
  const inline = parent.inlines.find((each) => each.reference === reference);
  const resource = inline?.resource ?? resourceOf(visit, reference.from);
  // Rows with pages of their own, such as an artist's albums, are more than a part of their parent.
  const isPart = inline !== undefined && (inline.picks !== undefined || !resource.hasPages);
  const areOwned = isPart && reference.onDelete === 'refuse';
  const fate = areOwned ? 'cascade' : reference.onDelete;
  const { table, key, titleColumns, options } = resource;
  const columns = [...key, ...titleColumns, ...table.referrers.flatMap(({ targets }) => targets)];
  // Rows of one table may hold each other back, and all go together.
  const most =
    fate === 'cascade'
      ? MAX_FOLLOWING
      : MAX_COUNTED + (table === parent.table ? parents.length : 0);
  let rows: Row[] = [];
  let hasUnseen = false;
  for (const some of inBatches(parents, 200)) {
    const where = matching(
      visit,
      reference.columns,
      some.map((row) => cellsOf(row, reference.targets)),
    );
    const limit = most + 1 - rows.length;
    const found = await selectRows(visit, resource, {
      where,
      columns,
      limit,
      locks: fate === 'cascade',
    });
    if (options.scope && (await countRows(visit, table.id, where, limit)) > found.length)
      hasUnseen = true;
    rows = rows.concat(found);
    if (rows.length > most) break;
  }
  const isForbidden =
    fate === 'cascade' &&
    (hasUnseen || (await allowed(visit, resource, 'delete', rows)).length < rows.length);
  return {
    resource,
    fate,
    rows: rows.slice(0, most),
    isCapped: rows.length > most,
    hasUnseen,
    isForbidden,
    areOwned,
  };
}

function obstacleOf({ site: { say } }: Visit, dependants: Dependants[]): string | undefined {
  if (dependants.some(({ fate }) => fate === 'refuse'))
    return say('This cannot be deleted while other rows point to it.');
  if (dependants.some(({ isForbidden }) => isForbidden))
    return say('This would also delete rows that you may not delete.');
  const isTooMuch = dependants.some(({ fate, isCapped }) => fate === 'cascade' && isCapped);
  return isTooMuch
    ? say('At most {count} rows can be changed at once.', { count: MAX_FOLLOWING })
    : undefined;
}

/** Follows the foreign keys to some rows, through every cascade. */
export async function planDeletion(
  visit: Visit,
  resource: Resource,
  rows: Row[],
): Promise<Deletion> {
  const going = new Set<string>();
  const idOf = (of: Resource, row: Row): string | undefined => {
    const cells =
      of.key.length > 0
        ? keyOf(of, row)
        : of.table.referrers.length > 0
          ? JSON.stringify([...row.cells.values()])
          : undefined;
    return cells && `${cells}/${of.table.name}`;
  };
  const staying = (of: Resource, some: Row[]): Row[] =>
    some.filter((row) => !going.has(idOf(of, row) ?? ''));
  const found: Dependants[] = [];
  const queue: Pick<Dependants, 'resource' | 'rows'>[] = [];
  const take = (group: (typeof queue)[number]): void => {
    for (const row of group.rows) going.add(idOf(group.resource, row) ?? '/');
    if (group.rows.length > 0) queue.push(group);
  };

  take({ resource, rows });
  for (const parent of queue) {
    for (const reference of parent.resource.table.referrers) {
      const group = await dependantsOf(visit, parent.resource, reference, parent.rows);
      group.rows = staying(group.resource, group.rows);
      group.isCapped ||= going.size > MAX_FOLLOWING;
      found.push(group);
      if (group.fate === 'cascade' && !group.isCapped) take(group);
    }
  }
  const dependants = found
    .map((group) =>
      group.fate === 'cascade' ? group : { ...group, rows: staying(group.resource, group.rows) },
    )
    .filter((group) => group.rows.length > 0 || (group.hasUnseen && group.fate !== 'unlink'));
  return { resource, rows, dependants, obstacle: obstacleOf(visit, dependants) };
}

async function deleteRows(visit: Visit, { table, key }: Resource, rows: Row[]): Promise<void> {
  for (const some of inBatches(rows, key.length === 1 ? 10_000 : 200)) {
    const where = matching(
      visit,
      key,
      some.map((row) => cellsOf(row, key)),
      ({ id }) => id,
    );
    await sql`delete from ${table.id} where ${where}`.execute(visit.db.withoutPlugins());
  }
}

/** The groups to delete before their parents, each after those that would hold it back. */
function deletedFirst(dependants: Dependants[]): Dependants[] {
  const going = dependants.filter((it) => it.fate === 'cascade' && it.resource.key.length > 0);
  const holdsBack = ({ resource }: Dependants, other: Dependants): boolean =>
    resource.table.references.some(
      (it) => it.to === other.resource.table && it.onDelete === 'refuse',
    );
  return inOrder(going.filter(({ areOwned }) => areOwned).reverse(), (group) =>
    going.filter((other) => holdsBack(other, group)),
  );
}

export async function applyDeletion(
  visit: Visit,
  { resource, rows, dependants, obstacle }: Deletion,
): Promise<void> {
  if (obstacle) throw new Refusal(409, obstacle);
  for (const group of deletedFirst(dependants)) await deleteRows(visit, group.resource, group.rows);
  await deleteRows(visit, resource, rows);
  for (const gone of [
    ...dependants.filter(({ fate }) => fate === 'cascade').reverse(),
    { resource, rows },
  ])
    for (const row of gone.rows)
      await gone.resource.options.afterDelete?.({ ...workOf(visit), before: row.data });
}
