// Works out all that a delete would do, by following foreign keys as the database will.
import { sql } from 'kysely';
import { isOutdated, resourceOf, type Visit } from '../context.js';
import type { Reference } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { allowed, can, isPermitted } from '../read/access.js';
import { countRows, selectMatching, selectRows } from '../read/gate.js';
import { allOf, inBatches, pointingTo } from '../read/sql.js';
import { namingColumns } from '../read/titles.js';
import { changedMeanwhile, StaleSchema } from '../refusal.js';
import { cellsOf, type Row } from '../row.js';

const MAX_FOLLOWING = 100_000;
const MAX_COUNTED = 1000;

/** Rows that point to those being deleted, and what becomes of them. */
export interface Dependants {
  resource: Resource;
  fate: Reference['onDelete'];
  /** Only those that exist for the user. */
  rows: Row[];
  /** How many cascades lead to them. */
  depth: number;
  /** There are more than `rows`, which were not read. */
  isCapped: boolean;
  /** Some are out of the user's scope. */
  hasUnseen: boolean;
  /** There may be some that this connection cannot read. */
  mayHaveMore: boolean;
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

type Group = Pick<Dependants, 'resource' | 'rows' | 'depth'>;

/** Those of some rows that are in the partition to which a foreign key points. */
function inPartition(visit: Visit, { resource, rows }: Group, { targets, partitions }: Reference) {
  if (!partitions?.to) return rows;
  const tuples = rows.map((row) => cellsOf(row, targets));
  const selection = { where: sql.raw(partitions.to), columns: targets };
  return selectMatching(visit, resource, targets, tuples, selection);
}

async function findDependants(visit: Visit, parent: Group, reference: Reference) {
  const inline = parent.resource.inlines.find((each) => each.reference === reference);
  const resource = inline?.resource ?? resourceOf(visit, reference.from);
  const { table, options } = resource;
  const areOwned = inline?.isPart === true && reference.onDelete === 'refuse';
  const fate = areOwned ? 'cascade' : reference.onDelete;
  const isReadable = reference.columns.length > 0;
  const columns = [
    ...namingColumns(resource),
    ...table.allReferrers.flatMap((it) =>
      it.from === table ? [...it.targets, ...it.columns] : it.targets,
    ),
  ];
  // Rows of one table may hold each other back, and all go together.
  const siblings = table === parent.resource.table ? parent.rows.length : 0;
  const most = fate === 'cascade' ? MAX_FOLLOWING : MAX_COUNTED + siblings;
  const data = fate === 'cascade' && options.afterDelete ? 'small' : undefined;
  const partition = reference.partitions?.from;

  let rows: Row[] = [];
  let hasUnseen = false;
  const parents = isReadable ? await inPartition(visit, parent, reference) : [];
  for (const some of inBatches(parents, reference.columns)) {
    const where = allOf([
      pointingTo(visit, reference, some),
      ...(partition ? [sql.raw(partition)] : []),
    ]);
    const limit = most + 1 - rows.length;
    const locks = fate === 'cascade';
    const found = await selectRows(visit, resource, { where, columns, data, limit, locks });
    const all =
      options.scope && (await countRows(visit, resource, { where, limit, isUnrestricted: true }));
    hasUnseen ||= all !== undefined && all.count > found.length;
    rows = rows.concat(found);
    if (rows.length > most) break;
  }
  // A cascade needs no privilege in the database, but the application's rules still bind it.
  const isForbidden =
    fate === 'cascade' &&
    (hasUnseen ||
      (await allowed(visit, resource, 'delete', rows, areOwned ? can : isPermitted)).length <
        rows.length);
  return {
    resource,
    fate,
    rows: rows.slice(0, most),
    depth: parent.depth + 1,
    isCapped: rows.length > most,
    hasUnseen,
    mayHaveMore: fate !== 'refuse' && (!isReadable || table.hidesRows === true),
    isForbidden,
    areOwned,
  } satisfies Dependants;
}

function findObstacle({ site: { say } }: Visit, dependants: Dependants[]): string | undefined {
  if (dependants.some(({ fate }) => fate === 'refuse'))
    return say('This cannot be deleted while other rows point to it.');
  if (dependants.some(({ isForbidden }) => isForbidden))
    return say('This would also delete rows that you may not delete.');
  const isTooMuch = dependants.some(({ fate, isCapped }) => fate === 'cascade' && isCapped);
  return isTooMuch
    ? say('At most {count} rows can be changed at once.', { count: MAX_FOLLOWING })
    : undefined;
}

/** Tells a row from all others, if it needs telling: one without a key can only be reached again if others point to it. */
function identify(resource: Resource, row: Row): string | undefined {
  const { table } = resource;
  const cells =
    keyOf(resource, row) ?? (table.allReferrers.length > 0 ? JSON.stringify(row.cells) : undefined);
  return cells && `${cells}/${table.name}`;
}

export async function planDeletion(
  visit: Visit,
  resource: Resource,
  rows: Row[],
): Promise<Deletion> {
  // No query fails for a table that was made since the schema was read, but its rows would go unannounced.
  if (!visit.db.transaction && (await isOutdated(visit)))
    throw new StaleSchema(409, changedMeanwhile(visit).message);
  const going = new Set<string | undefined>();
  const staying = (group: Group): Row[] =>
    group.rows.filter((row) => !going.has(identify(group.resource, row)));
  const found: Dependants[] = [];
  const queue: Group[] = [];
  const unreadable = new Set<Resource>();
  const take = (group: Group, mayHaveMore = false): void => {
    for (const row of group.rows) going.add(identify(group.resource, row) ?? '/');
    // What points to rows that cannot be seen cannot be found either, but its table can be named.
    if (mayHaveMore) unreadable.add(group.resource);
    if (group.rows.length > 0) queue.push(group);
  };

  take({ resource, rows, depth: 0 });
  for (const parent of queue) {
    for (const reference of parent.resource.table.allReferrers) {
      const group = await findDependants(visit, parent, reference);
      group.rows = staying(group);
      group.isCapped ||= going.size > MAX_FOLLOWING;
      found.push(group);
      if (group.fate === 'cascade' && !group.isCapped) take(group, group.mayHaveMore);
    }
  }
  const blank = { rows: [], depth: 0, isCapped: false, hasUnseen: false, isForbidden: false };
  for (const { table } of unreadable) {
    for (const { from, onDelete: fate } of table.allReferrers) {
      if (fate === 'refuse') continue;
      const child = resourceOf(visit, from);
      found.push({ ...blank, resource: child, fate, mayHaveMore: true, areOwned: false });
      if (fate === 'cascade') unreadable.add(child);
    }
  }
  const dependants = found
    .map((group) => (group.fate === 'cascade' ? group : { ...group, rows: staying(group) }))
    .filter((it) => it.rows.length > 0 || it.mayHaveMore || it.hasUnseen);
  return { resource, rows, dependants, obstacle: findObstacle(visit, dependants) };
}
