// The order in which a deletion's rows go, and which of them the admin must delete itself.
import type { Visit } from '../context.js';
import type { Table } from '../database/schema.js';
import { joinedCells } from '../row.js';
import type { Delete } from './change-set.js';
import type { Deletion, Dependants } from './deletion.js';
import { inOrder } from './order.js';

/** Some deletes of one table, by how many of the others their rows hang from. */
function byDepth(table: Table, deletes: Delete[]): Delete[][] {
  const finders = table.references
    .filter(({ to, onDelete }) => to === table && onDelete === 'cascade')
    .map(({ columns, targets }) => {
      const parents = new Map(deletes.map((it) => [joinedCells(it.before, targets), it]));
      return ({ before }: Delete) => parents.get(joinedCells(before, columns)) ?? [];
    });
  const parentsOf = (each: Delete): Delete[] => finders.flatMap((find) => find(each));
  const depths = new Map<Delete, number>();
  const levels: Delete[][] = [];
  for (const each of inOrder(deletes, parentsOf)) {
    const depth = Math.max(-1, ...parentsOf(each).map((parent) => depths.get(parent) ?? -1)) + 1;
    depths.set(each, depth);
    levels[depth] ??= [];
    levels[depth].push(each);
  }
  return levels;
}

/** Has a table's chain of rows, such as replies to replies, deleted from its far end if it is too deep. */
function shortenChains(deletes: Delete[], table: Table, limit: number): Delete[] {
  const isOwn = ({ resource }: Delete): boolean =>
    resource.table === table && resource.key.length > 0;
  const levels = byDepth(table, deletes.filter(isOwn));
  if (levels.length <= limit) return deletes;
  const end = deletes.findLastIndex(isOwn) + 1;
  const chain = levels
    .reverse()
    .flatMap((step) =>
      step.map(
        (each): Delete => ({ ...each, step, by: each.by === 'cascade' ? 'admin' : each.by }),
      ),
    );
  return [...deletes.slice(0, end).filter((each) => !isOwn(each)), ...chain, ...deletes.slice(end)];
}

/** A deletion as a change set: the farthest rows first, and each group after those that would hold it back. */
export function listDeletes(
  { site }: Visit,
  { resource, rows, dependants }: Deletion,
  own: Pick<Delete, 'origin' | 'parent'> = {},
): Delete[] {
  const going = dependants.filter(({ fate }) => fate === 'cascade').reverse();
  const blockers = going.filter(
    ({ resource: { key, table } }) =>
      key.length > 0 && table.references.some(({ onDelete }) => onDelete === 'refuse'),
  );
  const holdersOf = ({ resource: { table } }: Dependants): Dependants[] =>
    blockers.filter((other) =>
      other.resource.table.references.some((it) => it.to === table && it.onDelete === 'refuse'),
    );
  // Cascades that lead deeper than the database follows are made by the admin.
  const isDeep = going.some(({ depth }) => depth > site.dialect.supports.cascadeDepth);
  const first = inOrder(
    going.filter((it) => it.areOwned || (isDeep && it.resource.key.length > 0)),
    holdersOf,
  );
  const deletes = (
    group: Pick<Dependants, 'resource' | 'rows'>,
    more: Pick<Delete, 'by'>,
  ): Delete[] =>
    group.rows.map((before) => ({
      type: 'delete',
      resource: group.resource,
      before,
      step: group,
      ...more,
    }));
  const left = new Set(going);
  for (const group of first) left.delete(group);
  const all = [
    ...[...left].flatMap((group) => deletes(group, { by: 'cascade' })),
    ...first.flatMap((group) => deletes(group, { by: 'admin' })),
    ...deletes({ resource, rows }, { by: 'request', ...own }),
  ];
  const tables = new Set([resource, ...going.map((group) => group.resource)].map((it) => it.table));
  return [...tables]
    .filter((table) => table.references.some(({ to }) => to === table))
    .reduce((list, table) => shortenChains(list, table, site.dialect.supports.cascadeDepth), all);
}
