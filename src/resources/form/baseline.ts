import { FormError } from '../../forms/index.js';
import { digest } from '../../values/text.js';
import type { Cell } from '../database/schema.js';

/** The marks of what a row's fields were given, by name, and under `''` the row's fingerprint. */
export type Seen = Record<string, string>;

export const FINGERPRINT = '';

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

export const mark = (text: Cell): string => (text === null ? '' : digest(text));

const isRecordOf = (value: unknown, test: (member: unknown) => boolean): boolean =>
  typeof value === 'object' && value !== null && Object.values(value).every(test);

const isSeen = (value: unknown): boolean => isRecordOf(value, (each) => typeof each === 'string');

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
