// Applies a change set, with its hooks, inside a transaction.
import { sql } from 'kysely';
import type { Visit } from '../context.js';
import type { Data, Tables } from '../database/database.js';
import type { Cell, Column } from '../database/schema.js';
import { callHook } from '../hooks.js';
import { attributeOf, type Resource } from '../model/resource.js';
import type { Work } from '../options.js';
import { countRows, loadDeferred, lockRows } from '../read/gate.js';
import { matching } from '../read/sql.js';
import { addErrors, type Errors, Refusal } from '../refusal.js';
import { cellOf, cellsOf, type Row } from '../row.js';
import {
  blame,
  type Change,
  type ChangeSet,
  type Delete,
  isWrite,
  type Write,
} from './change-set.js';
import { type Assignments, deleteRows, insertRow, skipped, updateRow } from './statements.js';
import { readBack, verifyWrite } from './verify.js';
import { explainViolation } from './violations.js';

/** What a hook or an action is given. Outside a form, its messages have no fields to go to. */
export const workFor = ({ db, user }: Visit, change?: Change): Work<Tables, unknown, Data> => ({
  db: db.transaction?.kysely as Work<Tables, unknown, Data>['db'],
  user,
  refuse(given) {
    const errors: Errors = {};
    const byName = typeof given === 'string' ? { '': given } : given;
    for (const [name, messages] of Object.entries(byName)) {
      const columns = change?.resource.table.columns.filter((it) => it.name === name) ?? [];
      for (const message of [messages ?? []].flat())
        addErrors(errors, change ? blame(change, columns, message) : { '': [message] });
    }
    throw new Refusal(422, errors);
  },
});

/** A child's cell, which follows its parent's where that has changed. */
function currentCell({ parent, before }: Change, column: Column): Cell {
  const target = parent?.reference.targets[parent.reference.columns.indexOf(column)];
  const isInherited = parent && target && (!before || parent.change.values.has(target));
  return isInherited ? cellOf(parent.change.after as Row, target) : cellOf(before as Row, column);
}

const currentKey = (change: Change): Cell[] =>
  change.resource.key.map((column) => currentCell(change, column));

const snapshot = (value: unknown): unknown =>
  typeof value === 'object' && value && !ArrayBuffer.isView(value) && !('toOperationNode' in value)
    ? JSON.stringify(value, (_name, item) => (typeof item === 'bigint' ? `${item}` : item))
    : value;

/** Gives `beforeSave` the row as it will be, and takes over what that assigns. */
async function runBeforeSave(visit: Visit, write: Write, assignments: Assignments): Promise<void> {
  const { site } = visit;
  const { resource, before } = write;
  const { attributes, options, table } = resource;
  const after: Data = { ...before?.data };
  for (const [column, cell] of assignments) {
    const attribute = attributeOf(resource, column);
    after[column.name] = cell === null ? null : attribute.kind.toHook(attribute, `${cell}`, site);
  }
  const given = attributes.map(({ column }) => [after[column.name], snapshot(after[column.name])]);
  await callHook(visit, `${table.name}.beforeSave`, () =>
    options.beforeSave?.({ ...workFor(visit, write), before: before?.data, after }),
  );
  for (const [index, attribute] of attributes.entries()) {
    const { column, kind } = attribute;
    const [value, [was, wasLike] = []] = [after[column.name], given[index]];
    if (Object.is(value, was) && Object.is(snapshot(value), wasLike)) continue;
    if (value === undefined) assignments.delete(column);
    else if (value === null) assignments.set(column, null);
    else if (typeof Object(value).toOperationNode === 'function')
      assignments.set(column, sql`${value}`);
    else assignments.set(column, kind.fromHook(attribute, value, site));
  }
}

/** What the person typed must be stored exactly. So must a hook's text, though its numbers may be rounded. */
function meantValues({ resource, values }: Write, assignments: Assignments): Map<Column, Cell> {
  const meant = new Map<Column, Cell>();
  for (const [column, value] of assignments) {
    const isText = typeof value === 'string' && attributeOf(resource, column).kind.isText;
    if (isText || (values.has(column) && values.get(column) === value))
      meant.set(column, value as Cell);
  }
  return meant;
}

/** Inserts or updates one row, and gives what the person should be told about it. */
async function applyWrite(visit: Visit, write: Write): Promise<string[]> {
  const { resource, before, parent, values } = write;
  const { table, options } = resource;
  const assignments: Assignments = new Map(values);
  if (!before)
    for (const column of parent?.reference.columns ?? [])
      assignments.set(column, currentCell(write, column));
  // Row-level security lets such a row be read, but neither locked nor changed.
  if (before && values.size > 0 && table.hidesRows) {
    const where = matching(visit, resource.key, [currentKey(write)]);
    if ((await lockRows(visit, resource, where)) === 0) throw skipped(visit, write);
  }
  if (options.beforeSave) await runBeforeSave(visit, write, assignments);
  try {
    const result = before
      ? await updateRow(visit, write, currentKey(write), assignments)
      : { key: await insertRow(visit, write, assignments), isWritten: true };
    write.after = await readBack(visit, write, result.key);
    return await verifyWrite(visit, write, result, meantValues(write, assignments));
  } catch (error) {
    throw explainViolation(visit, error, [write]);
  }
}

async function runAfterSave(visit: Visit, write: Write): Promise<void> {
  const { resource, before } = write;
  const { options, table } = resource;
  const after = write.after as Row;
  if (!options.afterSave) return;
  await loadDeferred(visit, resource, [after]);
  await callHook(visit, `${table.name}.afterSave`, () =>
    options.afterSave?.({ ...workFor(visit, write), before: before?.data, after: after.data }),
  );
}

/** Splits a list where neighbours differ. */
function runs<Item>(items: Item[], areAlike: (a: Item, b: Item) => boolean): [Item, ...Item[]][] {
  const found: [Item, ...Item[]][] = [];
  for (const item of items) {
    const last = found.at(-1);
    if (last && areAlike(last[0], item)) last.push(item);
    else found.push([item]);
  }
  return found;
}

async function applyDeletes(visit: Visit, deletes: Delete[]): Promise<void> {
  const own = deletes.filter(({ by }) => by !== 'cascade');
  for (const some of runs(own, (a, b) => a.step === b.step))
    await deleteRows(visit, some[0], some.map(currentKey));
  for (const { resource, before } of deletes) {
    const { options, table } = resource;
    if (options.afterDelete)
      await callHook(visit, `${table.name}.afterDelete`, () =>
        options.afterDelete?.({ ...workFor(visit), before: before.data }),
      );
  }
}

/** Hooks get whole rows, which must be read while they are still there. */
async function loadForHooks(visit: Visit, changes: ChangeSet): Promise<void> {
  const rows = new Map<Resource, Row[]>();
  for (const { type, resource, before } of changes) {
    const { beforeSave, afterSave, afterDelete } = resource.options;
    if (before?.deferred && (type === 'delete' ? afterDelete : (beforeSave ?? afterSave)))
      rows.set(resource, [...(rows.get(resource) ?? []), before]);
  }
  for (const [resource, some] of rows) await loadDeferred(visit, resource, some);
}

async function checkScope(visit: Visit, write: Write): Promise<void> {
  const { resource, after } = write;
  if (!resource.options.scope) return;
  const where = matching(visit, resource.key, [cellsOf(after as Row, resource.key)]);
  if ((await countRows(visit, resource, { where, limit: 1 })).count === 0)
    throw new Refusal(
      403,
      blame(write, [], visit.site.say('This would put the row out of your reach.')),
    );
}

/** Gives what the person should be told beside the success. */
export async function applyChanges(visit: Visit, changes: ChangeSet): Promise<string[]> {
  const parents = new Set(changes.flatMap(({ parent }) => parent?.change ?? []));
  const notices: string[] = [];
  await loadForHooks(visit, changes);
  for (const some of runs(changes, (a, b) => !isWrite(a) && !isWrite(b))) {
    const [change] = some;
    if (!isWrite(change)) {
      await applyDeletes(visit, some as Delete[]);
      continue;
    }
    notices.push(...(await applyWrite(visit, change)));
    if (!parents.has(change)) await runAfterSave(visit, change);
  }
  for (const parent of parents) {
    if (!parent.resource.options.afterSave) continue;
    // Its children's hooks and triggers may have changed it.
    parent.after = await readBack(visit, parent, cellsOf(parent.after as Row, parent.resource.key));
    await runAfterSave(visit, parent);
  }
  // Last, since a scope may rest on what the hooks wrote.
  for (const write of changes.filter(isWrite)) await checkScope(visit, write);
  for (const { type, resource, before } of changes)
    if (before)
      visit.site.rowLog.record(resource, before, type === 'delete' ? 'deleted' : 'changed');
  return notices;
}
