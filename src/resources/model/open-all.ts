import { areUnique, type Table } from '../database/schema.js';
import { unknown } from '../kinds/unknown.js';
import { manyToMany } from '../relations/many-to-many.js';
import { buildResources, type GivenResources, inlineName } from './build.js';
import type { GivenOptions, Resource } from './resource.js';

/** A table that may hold one pair many times, each with its own id, is a log and not a join table. */
const mayNotRepeat = (table: Table): boolean =>
  table.key.length === 0 ||
  areUnique(
    table,
    table.references.flatMap(({ columns }) => columns),
  );

/** The options that ask for all that is opt-in: arrays, rows without a key, and join tables as pickers. */
export function askForEverything(tables: Table[]): GivenResources {
  const resources = buildResources(tables, undefined);
  const optionsFor = ({ table, attributes }: Resource): GivenOptions => {
    const links = table.referrers.filter(
      (reference) =>
        mayNotRepeat(reference.from) &&
        manyToMany.claims({ resource: resources.get(reference.from) as Resource, reference }),
    );
    const isTwice = (from: Table) => table.referrers.filter((it) => it.from === from).length > 1;
    const editable = attributes.filter(
      (it) => it.kind !== unknown && it.kind.editing === 'on request' && !it.column.isComputed,
    );
    return {
      key: table.key.length === 0 && table.implicitKey ? ['rowid'] : undefined,
      fields: Object.fromEntries(editable.map(({ column }) => [column.name, { readOnly: false }])),
      inline: links.map((link) => (isTwice(link.from) ? inlineName(link) : link.from.name)),
    };
  };
  const served = [...resources.values()].filter(({ hasPages }) => hasPages);
  return Object.fromEntries(served.map((resource) => [resource.table.name, optionsFor(resource)]));
}
