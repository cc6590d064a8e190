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

/** As PostgreSQL writes its `money` in English. */
const MONEY = /^-?\p{Sc}\d{1,3}(?:,\d{3})*\.\d\d$/u;

export const withoutCurrency = (text: string): string =>
  MONEY.test(text) ? text.replace(/[^\d.-]/g, '') : text;

/** A boolean, also as databases without the type spell one; `undefined` for anything else. */
export function flagOf(raw: unknown): boolean | undefined {
  const value = classify(raw);
  if (value.kind === 'boolean') return value.flag;
  if (value.kind === 'number') return Number(value.text) !== 0;
  // MySQL's BIT(1) comes as one byte.
  if (value.kind === 'binary') return value.bytes.length === 1 ? value.bytes[0] !== 0 : undefined;
  if (value.kind !== 'text') return undefined;
  if (/^(?:on|t|true|1|y|yes)$/i.test(value.text)) return true;
  return /^(?:off|f|false|0|n|no)$/i.test(value.text) ? false : undefined;
}
