import { demand } from '../access.js';
import type { Column } from '../database/schema.js';
import type { Data } from '../model/resource.js';
import { findRow } from '../read/select.js';
import { notFound, Refusal } from '../refusal.js';
import { cellOf, cellsOf, type Row, type Visit } from '../visit.js';
import { BASELINE, parseBaseline } from './baseline.js';
import { applyDeletion } from './delete.js';
import { addError, type FormEditors, type InlineEditor } from './editor.js';
import { inOrder } from './order.js';
import { type InlinePlan, type Posting, planInline } from './plan-inline.js';
import { type Change, checkReferences, planRow } from './plan-row.js';
import { transact } from './transaction.js';
import { explained, workOf } from './violations.js';
import { reread, writeRow } from './write-row.js';

interface Plan {
  own: Change;
  inlines: InlinePlan[];
}

async function planSave(
  visit: Visit,
  editors: FormEditors,
  key: string | undefined,
  values: Data,
): Promise<Plan | undefined> {
  const { resource } = editors.own;
  const before = key === undefined ? undefined : await findRow(visit, resource, key);
  if (key !== undefined && !before) throw notFound(visit);
  await demand(visit, resource, before ? 'edit' : 'create', before);

  const baseline = parseBaseline(values[BASELINE]);
  const posting: Posting = {
    editors,
    parent: before,
    values,
    baseline,
    errors: {},
    conflicts: {},
    acknowledgements: [],
  };
  const own = await planRow(
    visit,
    { editor: editors.own, prefix: '', before },
    values,
    baseline.own,
    posting,
  );
  await checkReferences(visit, own, undefined, posting.errors);
  const inlines: InlinePlan[] = [];
  for (const editor of editors.inlines) inlines.push(await planInline(visit, editor, posting));

  const { errors, conflicts, acknowledgements } = posting;
  if (acknowledgements.length > 0 || Object.keys(errors).length > 0) {
    for (const acknowledge of acknowledgements) acknowledge();
    Object.assign(visit.typed ?? {}, { [BASELINE]: JSON.stringify(baseline) });
    for (const [path, messages] of Object.entries(conflicts))
      errors[path] = [...(errors[path] ?? []), ...messages];
    throw new Refusal(acknowledgements.length > 0 ? 409 : 422, errors);
  }
  const isUntouched =
    own.cells.size === 0 &&
    inlines.every(({ changes, deletion }) => changes.length === 0 && !deletion);
  return before && isUntouched ? undefined : { own, inlines };
}

const afterSave = (visit: Visit, change: Change, after: Row): unknown =>
  change.editor.resource.options.afterSave?.({
    ...workOf(visit, change),
    before: change.before?.data,
    after: after.data,
  });

/** A row that takes over a unique value is written after the row that gives it up. */
function inWritingOrder({ resource, inline }: InlineEditor, changes: Change[]): Change[] {
  const uniques = resource.table.constraints
    .filter(({ rule }) => rule === 'unique' || rule === 'primary')
    .map(({ columns }) => columns.filter((column) => !inline.reference.columns.includes(column)))
    .filter(({ length }) => length > 0);
  const valuesOf = (before: Row | undefined, cells?: Change['cells']): string[] =>
    uniques.flatMap((columns, index) => {
      const values = columns.map(
        (it) => (cells?.has(it) ? cells.get(it) : before?.cells.get(it)) ?? null,
      );
      return values.includes(null) ? [] : JSON.stringify([index, values]);
    });
  const holders = new Map(
    changes.flatMap((change) => valuesOf(change.before).map((value) => [value, change] as const)),
  );
  return inOrder(changes, ({ before, cells }) =>
    valuesOf(before, cells).flatMap((value) => holders.get(value) ?? []),
  );
}

async function applySave(visit: Visit, { own, inlines }: Plan): Promise<Row> {
  const parent = await writeRow(visit, own);
  const written = new Map([[own, parent]]);
  for (const { editor, changes, deletion } of inlines) {
    if (deletion) await applyDeletion(visit, deletion);
    const { columns, targets } = editor.inline.reference;
    for (const change of inWritingOrder(editor, changes)) {
      if (!change.before)
        for (const [index, column] of columns.entries())
          change.cells.set(column, cellOf(parent, targets[index] as Column));
      const child = await writeRow(visit, change);
      written.set(change, child);
      await afterSave(visit, change, child);
    }
  }
  const { key, options } = own.editor.resource;
  // The inline rows' hooks and triggers may have changed it.
  if (options.afterSave)
    await afterSave(visit, own, (await reread(visit, own, cellsOf(parent, key), true)) ?? parent);

  // Last, since a scope may rest on what the hooks wrote.
  for (const [change, row] of written) {
    const { resource } = change.editor;
    if (resource.options.scope && !(await reread(visit, change, cellsOf(row, resource.key), false)))
      throw new Refusal(
        403,
        addError({}, change, [], visit.site.say('This would put the row out of your reach.')),
      );
  }
  return parent;
}

/** Saves a form in one transaction. It gives the row, or nothing if the person changed nothing. */
export async function save(
  visit: Visit,
  editors: FormEditors,
  key: string | undefined,
  values: Data,
): Promise<Row | undefined> {
  try {
    return await transact(visit, (each) => planSave(each, editors, key, values), applySave);
  } catch (error) {
    throw explained(visit, error);
  }
}
