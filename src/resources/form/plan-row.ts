// What a form changes in one row, and where that meets someone else's change.
import { truncate } from '../../values/text.js';
import { blame, type Write } from '../changes/change-set.js';
import { changedSince, fingerprint } from '../changes/row-log.js';
import type { Visit } from '../context.js';
import type { Data } from '../database/database.js';
import type { Cell } from '../database/schema.js';
import { isShown } from '../model/resource.js';
import { titleOf } from '../read/titles.js';
import { addErrors, type Errors } from '../refusal.js';
import { addLinks } from '../relations/belongs-to.js';
import { cellOf, linkOf, type Row, withCells } from '../row.js';
import { type Baseline, FINGERPRINT, mark, type Seen } from './baseline.js';
import { type Editor, initialText, originOf, suggestedText } from './editor.js';
import { editText, type Input, listInputs, storedText } from './inputs.js';
import { readInput } from './read-input.js';
import { postedText } from './values.js';

/** A posted form while it is being planned, with all that is wrong with it, so that it can be said at once. */
export interface Posting {
  values: Data;
  baseline: Baseline;
  errors: Errors;
  conflicts: Errors;
  /** Each moves the baseline past a conflict that has been shown, so that saving again overrules it. */
  acknowledgements: (() => void)[];
  /** What someone else has changed meanwhile, and this form leaves alone. */
  othersChanges: string[];
}

/** One row of a posted form. */
export interface PostedRow {
  editor: Editor;
  /** Goes before its fields' names. */
  prefix: string;
  before: Row | undefined;
  values: unknown;
  seen: Seen;
}

export function addConflict(posting: Posting, errors: Errors, acknowledge: () => void): void {
  addErrors(posting.conflicts, errors);
  posting.acknowledgements.push(acknowledge);
}

const seenMark = ({ attribute, isByHand }: Input, seen: Seen): string | undefined =>
  isByHand ? undefined : seen[attribute.field];

/** The inputs whose text is not what the form was given. Of a new row, that is all of them. */
function findTouched(visit: Visit, { editor, before, values, seen }: PostedRow): [Input, Cell][] {
  return listInputs(editor, before, values).flatMap((input): [Input, Cell][] => {
    const { attribute } = input;
    const text = postedText(values, attribute.field);
    if (before) {
      const was = seenMark(input, seen) ?? mark(storedText(visit, input, before));
      return text === undefined || mark(text) === was ? [] : [[input, text]];
    }
    if (text !== undefined) return [[input, text]];
    const initial = input.attributes.length > 1 ? undefined : initialText(visit, attribute);
    return [[input, initial ?? suggestedText(editor.resource, attribute) ?? null]];
  });
}

async function describeConflict(visit: Visit, { attribute, picker }: Input, row: Row) {
  const { say } = visit.site;
  const stored = cellOf(row, attribute.column);
  if (stored === null || stored === '')
    return say('Someone else has emptied this. Save again to replace it.');
  if (picker) await addLinks(visit, [row], [picker]);
  const text =
    linkOf(row, picker)?.text ?? attribute.kind.show(attribute, stored, visit.site, 'exact');
  const value = truncate(text, 300);
  return say('Someone else has changed this to “{value}”. Save again to replace it.', { value });
}

/** A field that the form had, but the table no longer has, must not lose its text without a word. */
function checkDroppedFields(visit: Visit, row: PostedRow, write: Write, posting: Posting): void {
  const { editor, values, seen } = row;
  for (const [field, was] of Object.entries(seen)) {
    const text = field === FINGERPRINT ? undefined : postedText(values, field);
    if (!text || mark(text) === was || editor.resource.attributes.some((it) => it.field === field))
      continue;
    const value = visit.site.unprintable.has(field) ? '…' : text;
    const message = visit.site.say(
      'The table no longer has “{field}”, where you entered “{value}”. Check the form, and save again.',
      { field, value },
    );
    addConflict(posting, blame(write, [], message), () => Reflect.deleteProperty(seen, field));
  }
}

export async function planRow(visit: Visit, row: PostedRow, posting: Posting): Promise<Write> {
  const { editor, prefix, before, seen } = row;
  const write: Write = {
    type: before ? 'update' : 'insert',
    resource: editor.resource,
    before,
    values: new Map(),
    origin: originOf(
      editor,
      prefix,
      before,
      listInputs(editor, before, row.values).map((it) => it.attribute),
    ),
  };
  checkDroppedFields(visit, row, write, posting);
  for (const [input, text] of findTouched(visit, row)) {
    const { attribute, attributes } = input;
    const { column, field } = attribute;
    const reading = await readInput(visit, editor, input, text, before);
    if ('error' in reading) {
      addErrors(posting.errors, blame(write, [column], reading.error));
      continue;
    }
    if (before && isShown(attribute)) {
      const mine = withCells(before, reading.cells);
      const isSame = [...reading.cells].every(([each, cell]) =>
        each === column
          ? editText(attribute, cell) === editText(attribute, cellOf(before, column))
          : cell === cellOf(before, each),
      );
      const [was, theirs] = [seenMark(input, seen), mark(storedText(visit, input, before))];
      // Both people chose the same, or it says in other words what the form was given.
      if (isSame && !before.cut?.has(column)) continue;
      if (was !== undefined && was !== theirs) {
        if (was === mark(storedText(visit, input, mine)) && !attribute.isConcealed) continue;
        const message = await describeConflict(visit, input, before);
        addConflict(posting, blame(write, [column], message), () =>
          Object.assign(seen, { [field]: theirs }),
        );
      }
    }
    for (const [each, cell] of reading.cells) {
      if (attributes.some((it) => it.column === each)) write.values.set(each, cell);
      else write.expected = (write.expected ?? new Map()).set(each, cell);
    }
  }
  return write;
}

/**
 * Looks at what else has happened to a stored row since its form was made. Another row in its place is a
 * conflict if the form `affects` it. Any other change is only mentioned afterwards.
 */
export function reviewRow(
  visit: Visit,
  row: PostedRow,
  write: Write,
  affects: boolean,
  posting: Posting,
) {
  const { editor, before, seen } = row;
  const { resource, inline } = editor;
  const { say, rowLog } = visit.site;
  if (!before) return;
  const was = seen[FINGERPRINT];
  if (affects && rowLog.isReplaced(resource, before, was, [...write.values.keys()])) {
    const message = say(
      'This seems to be another row now: “{item}” has taken the place of the one that you opened. Save again to change it.',
      { item: titleOf(visit, resource, before) },
    );
    addConflict(posting, blame(write, [], message), () =>
      Object.assign(seen, { [FINGERPRINT]: fingerprint(resource, before) }),
    );
  }
  const changed = new Set(changedSince(resource, before, was));
  // A fingerprint has only the start of a long text.
  for (const input of listInputs(editor, before)) {
    const given = seen[input.attribute.field];
    if (given !== undefined && given !== mark(storedText(visit, input, before)))
      changed.add(input.attribute);
  }
  const labels = [...changed]
    .filter(({ column }) => !write.values.has(column))
    .map((it) => it.label);
  if (labels.length > 0)
    posting.othersChanges.push(
      labels.join(', ') + (inline ? ` (${titleOf(visit, resource, before)})` : ''),
    );
}
