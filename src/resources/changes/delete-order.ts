// The order in which a deletion's rows go, and which of them the admin must delete itself.
import type { Visit } from '../context.js';
import type { Reference, Table } from '../database/schema.js';
import { joinedCells } from '../row.js';
import type { Delete } from './change-set.js';
import type { Deletion, Dependants } from './deletion.js';
import { inOrder } from './order.js';

/** Some deletes of one table, by how many of the others their rows hang from. A circle is broken somewhere. */
function byDepth(references: Reference[], deletes: Delete[]) {
  const finders = references.map(({ columns, targets }) => {
    const parents = new Map(deletes.map((it) => [joinedCells(it.before, targets), it]));
    return ({ before }: Delete) => parents.get(joinedCells(before, columns)) ?? [];
  });
  const parentsOf = (each: Delete): Delete[] =>
    finders.flatMap((find) => find(each)).filter((parent) => parent !== each);
  const depths = new Map<Delete, number>();
  const levels: Delete[][] = [];
  let hasCircle = false;
  for (const each of inOrder(deletes, parentsOf)) {
    const above = parentsOf(each).map((parent) => depths.get(parent) ?? -1);
    const depth = Math.max(-1, ...above) + 1;
    hasCircle ||= above.includes(-1);
    depths.set(each, depth);
    levels[depth] ??= [];
    levels[depth].push(each);
  }
  return { levels, hasCircle };
}

/**
 * Has a chain of one table's rows, such as replies to replies, deleted from its far end. That is needed if
 * it is too deep for a cascade, or if its rows hold each other back, which MySQL checks row by row.
 */
function shortenChains(deletes: Delete[], table: Table, limit: number): Delete[] {
  const isOwn = ({ resource }: Delete): boolean =>
    resource.table === table && resource.key.length > 0;
  const references = table.references.filter(
    ({ to, onDelete }) => to === table && (onDelete === 'cascade' || onDelete === 'refuse'),
  );
  const { levels, hasCircle } = byDepth(references, deletes.filter(isOwn));
  const areHeld = !hasCircle && references.some(({ onDelete }) => onDelete === 'refuse');
  if (levels.length <= (areHeld ? 1 : limit)) return deletes;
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
