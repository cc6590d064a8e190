import { allowed, can } from '../access.js';
import { digest } from '../digest.js';
import type { Attribute, Data } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { selectKeys, selectMatching } from '../read/select.js';
import { titleOf } from '../read/titles.js';
import { forbidden, Refusal } from '../refusal.js';
import { isYes } from '../values/show.js';
import { cellOf, type Row, type Visit } from '../visit.js';
import { type Baseline, ROW_KEY, type Seen, seenOf } from './baseline.js';
import { type Deletion, planDeletion } from './delete.js';
import {
  addError,
  belongingTo,
  type FormEditors,
  type InlineEditor,
  initialText,
  inlineRows,
  type Place,
  writable,
} from './editor.js';
import { type Change, checkReferences, type Findings, planRow, touchedIn } from './plan-row.js';
import { memberAt, postedText } from './posted.js';

/** A posted form, while it is being planned. */
export interface Posting extends Findings {
  editors: FormEditors;
  parent: Row | undefined;
  values: Data;
  baseline: Baseline;
}

export interface InlinePlan {
  editor: InlineEditor;
  changes: Change[];
  deletion: Deletion | undefined;
}

const wholeOf = (editor: InlineEditor): Place => ({ editor, prefix: '', before: undefined });

const denied = (visit: Visit, { inline }: InlineEditor): Refusal =>
  new Refusal(403, { [inline.field]: [forbidden(visit).message] });

async function planRemoval(
  visit: Visit,
  editor: InlineEditor,
  rows: Row[],
  { errors, baseline }: Posting,
): Promise<Deletion | undefined> {
  if (rows.length === 0) return undefined;
  const { resource } = editor;
  if ((await allowed(visit, resource, 'delete', rows)).length < rows.length)
    throw denied(visit, editor);
  const deletion = await planDeletion(visit, resource, rows);
  if (deletion.obstacle) {
    const titles = rows.slice(0, 5).map((row) => titleOf(visit, resource, row));
    addError(errors, wholeOf(editor), [], `${titles.join(', ')}: ${deletion.obstacle}`);
    // The form cannot put them back, so it stops asking for their removal.
    const { field, picks } = editor.inline;
    const kept = new Set(
      rows.map((row) => (picks ? cellOf(row, picks.column) : keyOf(resource, row))),
    );
    baseline.rows[field] = (baseline.rows[field] ?? []).filter(([key]) => !kept.has(key));
  }
  return deletion;
}

/** Only what the person added or took away counts, so two people's choices do not undo each other. */
async function planPicks(
  visit: Visit,
  editor: InlineEditor,
  posting: Posting,
): Promise<InlinePlan> {
  const { inline, resource } = editor;
  const { parent, baseline, editors } = posting;
  const { column } = inline.picks as Attribute;
  const posted = memberAt(posting.values, inline.field);
  if (posted === undefined) return { editor, changes: [], deletion: undefined };
  const picked = new Set(
    [posted]
      .flat()
      .filter((value) => value !== null && value !== '')
      .map(String),
  );
  const valuesOf = (rows: Row[]): string[] => rows.flatMap((row) => cellOf(row, column) ?? []);
  const shown = new Set(
    parent &&
      (baseline.rows[inline.field]?.map(([value]) => value) ??
        valuesOf(await inlineRows(visit, editors, editor, parent))),
  );
  const linksTo = async (values: string[]): Promise<Row[]> =>
    parent
      ? selectMatching(
          visit,
          resource,
          [column],
          values.map((value) => [value]),
          { where: belongingTo(visit, inline, parent) },
        )
      : [];

  const fresh = [...picked].filter((value) => !shown.has(value));
  const present = new Set(valuesOf(await linksTo(fresh)));
  const changes = fresh
    .filter((value) => !present.has(value))
    .map((value) => ({ ...wholeOf(editor), cells: new Map([[column, value]]) }));
  if (changes.length > 0 && !editor.canCreate) throw denied(visit, editor);
  for (const change of changes) await checkReferences(visit, change, parent, posting.errors);
  const dropped = await linksTo([...shown].filter((value) => !picked.has(value)));
  return { editor, changes, deletion: await planRemoval(visit, editor, dropped, posting) };
}

/** A row that was added, and then left alone. */
const isBlank = (editor: InlineEditor, values: unknown): boolean =>
  writable(editor, undefined).every((attribute) => {
    const [text, initial] = [
      postedText(values, attribute.field) ?? undefined,
      initialText(attribute),
    ];
    return (
      text === undefined ||
      text === initial ||
      (attribute.column.kind === 'boolean' && isYes(text) === isYes(initial ?? ''))
    );
  });

async function planRows(visit: Visit, editor: InlineEditor, posting: Posting): Promise<InlinePlan> {
  const { inline, resource } = editor;
  const { parent, baseline, conflicts, acknowledgements } = posting;
  const { say } = visit.site;
  const list = memberAt(posting.values, inline.field);
  const posted = Array.isArray(list) ? list : [];
  const keys = posted.map((values) => postedText(values, ROW_KEY) || undefined);
  const shown = new Map(baseline.rows[inline.field]);
  const wanted = [...new Set([...shown.keys(), ...keys.flatMap((key) => key ?? [])])];
  const found = parent
    ? await selectKeys(visit, resource, wanted, {
        where: belongingTo(visit, inline, parent),
        locks: true,
      })
    : [];
  const stored = new Map(found.map((row) => [keyOf(resource, row), row]));

  const changes: Change[] = [];
  for (const [index, values] of posted.entries()) {
    const key = keys[index];
    const before = key === undefined ? undefined : stored.get(key);
    const seen: Seen = shown.get(key as string) ?? {};
    const place = { editor, prefix: `${inline.field}.${index}.`, before };
    if (key !== undefined && !before) {
      const isTouched = editor.attributes.some(({ field }) => {
        const text = postedText(values, field);
        return text !== undefined && digest(text) !== seen[field];
      });
      if (!isTouched) continue;
      addError(
        conflicts,
        place,
        [],
        say('Someone else has deleted a row that you changed. Save again to add it anew.'),
      );
      acknowledgements.push(() =>
        Reflect.deleteProperty(Object(memberAt(visit.typed, `${inline.field}.${index}`)), ROW_KEY),
      );
      continue;
    }
    if (before ? touchedIn(place, values, seen).length === 0 : isBlank(editor, values)) continue;
    if (!(before ? await can(visit, resource, 'edit', before) : editor.canCreate))
      throw denied(visit, editor);
    const change = await planRow(visit, place, values, seen, posting);
    await checkReferences(visit, change, parent, posting.errors);
    if (!before || change.cells.size > 0) changes.push(change);
  }

  const removed: Row[] = [];
  for (const [key, seen] of shown) {
    const row = stored.get(key);
    if (!row || keys.includes(key)) continue;
    removed.push(row);
    const now = seenOf(editor, row);
    if (Object.entries(seen).every(([field, mark]) => mark === (now[field] ?? mark))) continue;
    addError(
      conflicts,
      wholeOf(editor),
      [],
      say('Someone else has changed a row that you removed. Save again to delete it.'),
    );
    acknowledgements.push(() => Object.assign(seen, now));
  }
  return { editor, changes, deletion: await planRemoval(visit, editor, removed, posting) };
}

export const planInline = (
  visit: Visit,
  editor: InlineEditor,
  posting: Posting,
): Promise<InlinePlan> => (editor.inline.picks ? planPicks : planRows)(visit, editor, posting);
