import { toHex } from '../../support/bytes.js';
import { compareDecimals, withoutCurrency } from '../decimal.js';
import { parseDuration, parseTimestamp } from '../time.js';
import { classify, intervalSeconds, isInvalidDate, plainData } from './classify.js';
import { toDecimal } from './convert.js';
import { readLocale, type Viewer } from './show.js';

/** In a column of mixed kinds, the order of the kinds. */
const GROUPS = { number: 0, instant: 1, interval: 2, boolean: 3, code: 4, text: 5, list: 6 };

/** Keys are compared member by member, in this order, which makes the order total. */
interface SortKey {
  group: number;
  size?: number;
  /** Decides between numbers that round to one `size`. */
  digits?: string;
  /** Hexadecimal, which a collator would read as words and numbers. */
  code?: string;
  text?: string;
  items?: SortKey[];
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const OBJECT_ID = /^[\da-f]{24}$/;

/** Beside 1.10.2, the text 1.10 is a version as well, and follows 1.9. */
const isVersion = (raw: unknown): boolean =>
  typeof raw === 'string' && /^\d+\.\d+\D/.test(raw) && toDecimal(classify(raw)) === undefined;

const numberKey = (digits: string, text?: string): SortKey => ({
  group: GROUPS.number,
  size: Number(digits),
  digits,
  text,
});

function textKey(text: string, raw: unknown, hasVersions: boolean): SortKey | undefined {
  if (text === '' || isInvalidDate(raw)) return undefined;
  if (UUID.test(text) || (typeof raw === 'object' && OBJECT_ID.test(text)))
    return { group: GROUPS.code, code: text.toLowerCase() };
  const seconds = intervalSeconds(raw) ?? parseDuration(text);
  if (seconds !== undefined) return { group: GROUPS.interval, size: seconds };
  const time = parseTimestamp(text);
  if (!Number.isNaN(time)) return { group: GROUPS.instant, size: time };
  const digits = hasVersions ? undefined : toDecimal({ kind: 'text', text: withoutCurrency(text) });
  if (digits !== undefined) return numberKey(digits);
  // So that 12a stands between 12 and 13.
  const start = /^\d+/.exec(text)?.[0];
  return start ? numberKey(start, text) : { group: GROUPS.text, text };
}

/** `undefined` for what has no place in an order: nothing, `''`, `[]`, `NaN` or an invalid date. */
function sortKey(raw: unknown, hasVersions: boolean, isItem = false): SortKey | undefined {
  const value = classify(raw);
  switch (value.kind) {
    case 'nothing':
      return undefined;
    case 'text':
      return textKey(value.text, raw, hasVersions);
    case 'number':
      return value.text === 'NaN' ? undefined : numberKey(value.text);
    case 'instant':
      return { group: GROUPS.instant, size: value.date.getTime() };
    case 'boolean':
      return { group: GROUPS.boolean, size: Number(value.flag) };
    case 'binary':
      return { group: GROUPS.code, code: toHex(value.bytes) };
    default: {
      if (value.kind === 'json' || isItem)
        return { group: GROUPS.text, text: JSON.stringify(plainData(raw)) };
      const items = value.items.flatMap((item) => sortKey(item, hasVersions, true) ?? []);
      return items.length > 0 ? { group: GROUPS.list, items } : undefined;
    }
  }
}

const order = <T>(a: T, b: T): number => Number(a > b) - Number(a < b);

function compareKeys(a: SortKey, b: SortKey, collator: Intl.Collator): number {
  const result =
    a.group - b.group ||
    order(a.size ?? 0, b.size ?? 0) ||
    compareDecimals(a.digits ?? '0', b.digits ?? '0') ||
    order(a.code ?? '', b.code ?? '') ||
    (a.text === b.text ? 0 : collator.compare(a.text ?? '', b.text ?? ''));
  if (result !== 0 || !a.items || !b.items) return result;
  for (const [index, item] of a.items.entries()) {
    const other = b.items[index];
    const difference = other ? compareKeys(item, other, collator) : 1;
    if (difference !== 0) return difference;
  }
  return a.items.length - b.items.length;
}

/** Rows in the order of their values. Equal ones keep their order, and empty ones go last either way. */
export function sortedBy<Row>(
  rows: readonly Row[],
  rank: (row: Row) => unknown,
  { descending, viewer }: { descending: boolean; viewer: Viewer },
): Row[] {
  const collator = new Intl.Collator(readLocale(viewer) ?? 'en', {
    numeric: true,
    sensitivity: 'base',
  });
  const direction = descending ? -1 : 1;
  const ranks = rows.map((row) => rank(row));
  const hasVersions = ranks.some(isVersion);
  return rows
    .map((row, index) => ({ row, key: sortKey(ranks[index], hasVersions) }))
    .sort(({ key: a }, { key: b }) =>
      a && b ? compareKeys(a, b, collator) * direction : Number(!a) - Number(!b),
    )
    .map(({ row }) => row);
}

/** Whether a value, or an item of a list, is the one that a filter's option names. */
export function isChoice(raw: unknown, choice: string | number): boolean {
  const value = classify(raw);
  return value.kind === 'list'
    ? value.items.some((item) => equalsChoice(item, choice))
    : equalsChoice(raw, choice);
}

function equalsChoice(raw: unknown, choice: string | number): boolean {
  if (String(plainData(raw)) === String(choice)) return true;
  const value = classify(raw);
  // The texts 007 and 7 differ, but the decimal 1.50 is 1.5.
  if (value.kind !== 'number' && typeof choice !== 'number') return false;
  const [a, b] = [toDecimal(value), toDecimal(classify(choice))];
  return a !== undefined && b !== undefined && compareDecimals(a, b) === 0;
}
