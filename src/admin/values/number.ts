import { classify, type Value } from './classify.js';
import { plainNotation } from './decimal.js';

/** As drivers write them. An exponent needs its sign, since `12e34` is more likely a code. */
const SQL_NUMBER = /^(?:[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]\d{1,3})?|-Infinity)$/i;

/** A number in plain notation, also where it came as text, as SQL decimals and counts do. */
export function digitsOf(value: Value): string | undefined {
  if (value.kind === 'number') return value.text === 'NaN' ? undefined : value.text;
  return value.kind === 'text' && SQL_NUMBER.test(value.text)
    ? plainNotation(value.text)
    : undefined;
}

/** The nearest JavaScript number, or `NaN`. */
export const numberOf = (raw: unknown): number =>
  typeof raw === 'number' ? raw : Number(digitsOf(classify(raw)));
