import { parseBoolean } from '../boolean.js';
import { parseSqlNumber } from '../decimal.js';
import { classify, type Value } from './classify.js';

/** A number in plain notation, also where it came as text, as SQL decimals and counts do. */
export function toDecimal(value: Value): string | undefined {
  if (value.kind === 'number') return value.text === 'NaN' ? undefined : value.text;
  return value.kind === 'text' ? parseSqlNumber(value.text) : undefined;
}

/** The nearest JavaScript number, or `NaN`. */
export const toNumber = (raw: unknown): number =>
  typeof raw === 'number' ? raw : Number(toDecimal(classify(raw)));

/** A boolean, also as databases without the type spell one; `undefined` for anything else. */
export function toBoolean(raw: unknown): boolean | undefined {
  const value = classify(raw);
  if (value.kind === 'boolean') return value.flag;
  if (value.kind === 'number') return Number(value.text) !== 0;
  // MySQL's BIT(1) comes as one byte.
  if (value.kind === 'binary') return value.bytes.length === 1 ? value.bytes[0] !== 0 : undefined;
  return value.kind === 'text' ? parseBoolean(value.text) : undefined;
}
