// What is checked of every change set before anything is written.
import { resourceOf, type Visit } from '../context.js';
import { findViolation } from '../database/errors.js';
import type { Cell, Column, Reference } from '../database/schema.js';
import { can } from '../read/access.js';
import { selectRows } from '../read/gate.js';
import { matching } from '../read/sql.js';
import { addErrors, type Errors, forbidden, Refusal } from '../refusal.js';
import { cellOf } from '../row.js';
import { blame, type ChangeSet, isWrite, type Write } from './change-set.js';
import { describeViolation, inexactMessage } from './violations.js';

const RIGHTS = { insert: 'create', update: 'edit', delete: 'delete' };

/** A column's value once a change is applied, or `undefined` if the database or a hook will decide it. */
function plannedCell(
  { values, expected, before, parent }: Write,
  column: Column,
): Cell | undefined {
  if (values.has(column)) return values.get(column);
  if (expected?.has(column)) return expected.get(column);
  const inherited = parent?.reference.targets[parent.reference.columns.indexOf(column)];
  return parent && inherited
    ? plannedCell(parent.change, inherited)
    : before && cellOf(before, column);
}

/** The foreign keys that a change sets, other than the one to its parent. */
export const changedReferences = ({ resource, values, parent }: Write): Reference[] =>
  resource.table.references.filter(
    (it) => it !== parent?.reference && it.columns.some((column) => values.has(column)),
  );

/** A changed foreign key must point to a row that the user could have picked. Unknown parts match any. */
export async function checkReference(
  visit: Visit,
  write: Write,
  reference: Reference,
  cellFor = (column: Column) => plannedCell(write, column),
): Promise<Errors> {
  const cells = reference.columns.map(cellFor);
  if (cells.includes(null)) return {};
  const target = resourceOf(visit, reference.to);
  const where = matching(
    visit,
    reference.targets.filter((_column, index) => cells[index] !== undefined),
    [cells.filter((cell) => cell !== undefined)],
  );
  const limit = cells.includes(undefined) ? 100 : 1;
  const isOpen =
    (await can(visit, target, 'list')) &&
    (await selectRows(visit, target, { where, columns: [], limit, right: 'view' })).length > 0;
  return isOpen ? {} : blame(write, reference.columns, visit.site.say('Choose one that exists.'));
}

/** Tries each value whose type the database checks. In a transaction, an error would end that. */
async function checkTypes({ site, db }: Visit, write: Write): Promise<Errors> {
  const errors: Errors = {};
  for (const [column, cell] of db.transaction ? [] : write.values) {
    const trial = cell !== null && site.dialect.values.trial?.(column, cell);
    if (!trial) continue;
    const message = await db.query(trial).then(
      ({ rows: [found] }) =>
        typeof found?.stored === 'string' && inexactMessage(site, found.stored),
      (error) => {
        const violation = findViolation(site.dialect, error);
        return violation && describeViolation(site, violation);
      },
    );
    if (message) addErrors(errors, blame(write, [column], message));
  }
  return errors;
}

/** Rejects if the user lacks a right, and gives what is wrong with the values. */
export async function checkChanges(visit: Visit, changes: ChangeSet): Promise<Errors> {
  for (const change of changes) {
    if (change.type === 'delete' && change.by !== 'request') continue;
    if (!(await can(visit, change.resource, RIGHTS[change.type], change.before)))
      throw new Refusal(403, blame(change, [], forbidden(visit).message));
  }
  const errors: Errors = {};
  for (const write of changes.filter(isWrite)) {
    for (const reference of changedReferences(write))
      addErrors(errors, await checkReference(visit, write, reference));
    addErrors(errors, await checkTypes(visit, write));
  }
  return errors;
}
