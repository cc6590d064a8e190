// From a posted form to its change set.
import type { ChangeSet, Write } from '../changes/change-set.js';
import { checkChanges } from '../changes/check.js';
import type { Visit } from '../context.js';
import type { Data } from '../database/database.js';
import { findRow } from '../read/gate.js';
import { addErrors, notFound, Refusal } from '../refusal.js';
import { addConcealedLinks } from '../relations/belongs-to.js';
import { findRelation } from '../relations/index.js';
import { BASELINE, parseBaseline } from './baseline.js';
import type { Editors } from './editor.js';
import { type Posting, planRow, reviewRow } from './plan-row.js';

export interface SentForm {
  values: Data;
  /** The fields that the table had when the form was read. */
  fields: string[];
}

export interface FormPlan {
  changes: ChangeSet;
  own: Write;
  othersChanges: string[];
}

/** Gives nothing if the person changed nothing, and rejects with all that is wrong. */
export async function planForm(
  visit: Visit,
  editors: Editors,
  key: string | undefined,
  { values, fields }: SentForm,
): Promise<FormPlan | undefined> {
  const { own: editor } = editors;
  const before = key === undefined ? undefined : await findRow(visit, editor.resource, key);
  if (key !== undefined && !before) throw notFound(visit);
  await addConcealedLinks(visit, editor.resource, before ? [before] : []);

  const baseline = parseBaseline(values[BASELINE]);
  for (const field of fields)
    if (!editor.resource.attributes.some((it) => it.field === field)) baseline.own[field] ??= '';
  const posting: Posting = {
    values,
    baseline,
    errors: {},
    conflicts: {},
    acknowledgements: [],
    othersChanges: [],
  };
  const row = { editor, prefix: '', before, values, seen: baseline.own };
  const own = await planRow(visit, row, posting);
  const changes: ChangeSet = [own];
  for (const each of editors.inlines)
    changes.push(...(await findRelation(each.inline).plan(visit, each, own, posting)));
  const hasEffect = !before || own.values.size > 0 || changes.length > 1;
  reviewRow(visit, row, own, hasEffect, posting);

  const { errors, conflicts, acknowledgements, othersChanges } = posting;
  for (const [path, messages] of Object.entries(await checkChanges(visit, changes)))
    errors[path] ??= messages;
  if (acknowledgements.length > 0 || Object.keys(errors).length > 0) {
    for (const acknowledge of acknowledgements) acknowledge();
    Object.assign(visit.typed ?? {}, { [BASELINE]: JSON.stringify(baseline) });
    throw new Refusal(acknowledgements.length > 0 ? 409 : 422, addErrors(errors, conflicts));
  }
  return hasEffect ? { changes, own, othersChanges } : undefined;
}
