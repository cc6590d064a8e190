import { FormError } from '../../forms/index.js';
import { digest } from '../digest.js';
import type { Row } from '../visit.js';
import { type Editor, textOf, writable } from './editor.js';

/** The digests of what a row's fields were given, by name. */
export type Seen = Record<string, string>;

/**
 * What a form was given, which it sends back in a hidden field. A field whose text differs was changed
 * by this person, and a column that differs was changed by someone else.
 */
export interface Baseline {
  own: Seen;
  /** By inline, and then by key; for a picker, by the value that was picked. */
  rows: Record<string, [key: string, seen: Seen][]>;
}

export const BASELINE = '_was';

/** The hidden field that says which stored row an inline row is. */
export const ROW_KEY = '_key';

export const seenOf = (editor: Editor, row: Row): Seen =>
  Object.fromEntries(
    writable(editor, row).map((attribute) => [attribute.field, digest(textOf(attribute, row))]),
  );

const isRecordOf = (value: unknown, test: (member: unknown) => boolean): boolean =>
  typeof value === 'object' && value !== null && Object.values(value).every(test);

const isSeen = (value: unknown): boolean => isRecordOf(value, (mark) => typeof mark === 'string');

const isRow = (row: unknown): boolean =>
  Array.isArray(row) && typeof row[0] === 'string' && isSeen(row[1]);

/** A program may post without one. Its values are then compared with the row as it is. */
export function parseBaseline(text: unknown): Baseline {
  if (text === undefined || text === null || text === '') return { own: {}, rows: {} };
  try {
    const { own, rows } = JSON.parse(text as string);
    if (isSeen(own) && isRecordOf(rows, (list) => Array.isArray(list) && list.every(isRow)))
      return { own, rows };
  } catch {
    // It is refused below.
  }
  throw new FormError(400, `The hidden field "${BASELINE}" is damaged.`);
}
