// The controls of one row: one for each column, but one picker for all the columns of a foreign key.
import { fingerprint } from '../changes/row-log.js';
import type { Visit } from '../context.js';
import type { Data } from '../database/database.js';
import type { Cell, Reference } from '../database/schema.js';
import { type Attribute, isShown } from '../model/resource.js';
import { isByKey, ownParts, storedChoice } from '../relations/belongs-to.js';
import { cellOf, type Row } from '../row.js';
import { FINGERPRINT, mark, type Seen } from './baseline.js';
import { type Editor, writable } from './editor.js';
import { nest, postedText } from './values.js';

export interface Input {
  /** Gives the control its name and its label. */
  attribute: Attribute;
  /** All that it writes. */
  attributes: Attribute[];
  picker?: Reference | undefined;
  /** It is one part of a foreign key that was shown as a picker, but is posted part by part. */
  isByHand?: boolean;
}

const hasOwnControl = ({ options: { options, search, type }, isConcealed }: Attribute): boolean =>
  !isConcealed && Boolean(options ?? search ?? (type && type !== 'select'));

/** `values` are those that were sent for the row, if any were. */
export function listInputs(editor: Editor, row: Row | undefined, values?: unknown): Input[] {
  const open = writable(editor, row);
  const inputs = new Map<Attribute, Input>(
    open.map((attribute) => {
      const picker = hasOwnControl(attribute) ? undefined : attribute.reference;
      return [attribute, { attribute, attributes: [attribute], picker }];
    }),
  );
  for (const picker of editor.pickable.filter(({ columns }) => columns.length > 1)) {
    const attributes = ownParts(editor.resource, picker);
    const [attribute, ...others] = attributes;
    if (!attribute || !attributes.every((it) => open.includes(it) && !hasOwnControl(it))) continue;
    const first = postedText(values, attribute.field);
    const isByHand = first
      ? !isByKey(first)
      : others.some(({ field }) => postedText(values, field) !== undefined);
    inputs.set(
      attribute,
      isByHand
        ? { attribute, attributes: [attribute], isByHand }
        : { attribute, attributes, picker },
    );
    if (!isByHand) for (const other of others) inputs.delete(other);
  }
  return [...inputs.values()];
}

/** A stored value as its control is given it. */
export const editText = (attribute: Attribute, cell: Cell): Cell =>
  cell === null || attribute.column.identifies ? cell : attribute.kind.edit(attribute, cell);

export function storedText(visit: Visit, { attribute, picker }: Input, row: Row): Cell {
  if (!isShown(attribute)) return null;
  return picker
    ? storedChoice(visit, picker, row)
    : editText(attribute, cellOf(row, attribute.column));
}

/** Half of what a form may post, since a field's note may hold its text again. */
const MAX_POSTED = 4_500_000;

/** The inputs whose values a form can carry. The longest are left out, and are only shown. */
export function offeredInputs(editor: Editor, row: Row): Input[] {
  const inputs = listInputs(editor, row).filter(
    ({ attribute }) => !row.cut?.has(attribute.column) || !isShown(attribute),
  );
  const cell = ({ attribute }: Input): string => cellOf(row, attribute.column) ?? '';
  const isLong = (input: Input): boolean => cell(input).length > 10_000;
  let room = MAX_POSTED;
  const left = inputs
    .filter(isLong)
    .sort((a, b) => cell(a).length - cell(b).length)
    .filter((input) => {
      room -= new URLSearchParams({ '': cell(input).replaceAll('\n', '\r\n') }).toString().length;
      return room < 0;
    });
  return inputs.filter((input) => !left.includes(input));
}

/** What a stored row's form holds, and the marks by which a change to it is told. */
export function describeRow(visit: Visit, editor: Editor, row: Row): { values: Data; seen: Seen } {
  const texts = offeredInputs(editor, row).map((input): [string, Cell] => [
    input.attribute.field,
    storedText(visit, input, row),
  ]);
  const seen = Object.fromEntries(texts.map(([field, text]) => [field, mark(text)]));
  return {
    values: nest(texts),
    seen: { ...seen, [FINGERPRINT]: fingerprint(editor.resource, row) },
  };
}
