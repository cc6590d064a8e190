// A write has succeeded only if the row, read back, holds what was meant.
import { truncate } from '../../values/text.js';
import type { Visit } from '../context.js';
import type { Cell, Column } from '../database/schema.js';
import { type Attribute, attributeOf, isShown } from '../model/resource.js';
import { forHooks, selectRows } from '../read/gate.js';
import { WHOLE } from '../read/records.js';
import { matching } from '../read/sql.js';
import { addErrors, type Errors, Refusal } from '../refusal.js';
import { cellOf, type Row } from '../row.js';
import { blame, type Write } from './change-set.js';
import { changedReferences, checkReference } from './check.js';
import { skipped } from './statements.js';
import { inexactMessage } from './violations.js';

export async function readBack(visit: Visit, write: Write, key: Cell[]): Promise<Row> {
  const { resource } = write;
  const rows = await selectRows(visit, resource, {
    ...forHooks(resource),
    where: matching(visit, resource.key, [key]),
    columns: resource.attributes.map(({ column }) => column),
    isUnrestricted: true,
  });
  if (rows.length === 1) return rows[0] as Row;
  const { say } = visit.site;
  if (rows.length > 1)
    throw new Refusal(422, blame(write, resource.key, say('This value is already in use.')));
  if (resource.table.hidesRows || resource.table.divertsInserts) throw skipped(visit, write);
  throw new Refusal(422, blame(write, resource.key, say('This value is not valid.')));
}

/** The columns that do not hold what was meant, with what they hold. */
async function findDifferences(visit: Visit, write: Write, key: Cell[], meant: Map<Column, Cell>) {
  const { resource } = write;
  const after = write.after as Row;
  const long = [...meant.keys()].filter((column) => after.cut?.has(column));
  const where = matching(visit, resource.key, [key]);
  const selection = {
    where,
    columns: long,
    extent: WHOLE,
    data: 'none',
    isUnrestricted: true,
  } as const;
  const [whole = after] = long.length > 0 ? await selectRows(visit, resource, selection) : [];
  return [...meant].flatMap(([column, cell]): [Attribute, Cell][] => {
    const attribute = attributeOf(resource, column);
    const stored = cellOf(long.includes(column) ? whole : after, column);
    const isSame =
      cell === stored ||
      (cell !== null && stored !== null && attribute.kind.isSame(attribute, cell, stored));
    return isSame ? [] : [[attribute, stored]];
  });
}

/**
 * Refuses a write that the database skipped, cut or rounded. A trigger may change a value on purpose, so
 * on a table that has any, this gives notices in place of a refusal.
 */
export async function verifyWrite(
  visit: Visit,
  write: Write,
  { key, isWritten }: { key: Cell[]; isWritten: boolean },
  meant: Map<Column, Cell>,
): Promise<string[]> {
  const { site } = visit;
  const { say } = site;
  const { table } = write.resource;
  const differences = await findDifferences(visit, write, key, meant);
  // MySQL can be set not to count a row that already held these values.
  if (!isWritten && (differences.length > 0 || (meant.size === 0 && table.hasTriggers)))
    throw skipped(visit, write);

  const errors: Errors = {};
  const notices: string[] = [];
  for (const [attribute, stored] of differences) {
    const { column, kind, label, isConcealed } = attribute;
    const isOpen = isShown(attribute) && !isConcealed;
    const text = stored && isOpen ? kind.export(attribute, stored) : '';
    const value = isOpen ? truncate(text, 100) : '…';
    if (table.hasTriggers)
      notices.push(say('{label}: the database stored “{value}” instead.', { label, value }));
    else addErrors(errors, blame(write, [column], inexactMessage(site, value)));
  }

  const stored = (column: Column): Cell => cellOf(write.after as Row, column);
  for (const reference of changedReferences(write)) {
    const { columns } = reference;
    // A part that was left to a default or a hook is only known now.
    if (columns.some((it) => write.expected?.has(it) && write.expected.get(it) !== stored(it)))
      addErrors(errors, blame(write, columns, say('This conflicts with a related row.')));
    else if (!write.before && !columns.every((column) => write.values.has(column)))
      addErrors(errors, await checkReference(visit, write, reference, stored));
  }
  if (Object.keys(errors).length > 0) throw new Refusal(422, errors);
  return notices;
}
