// Numbers are kept as text, since a double would round a decimal or a 64-bit integer.

import { memoize } from '../support/memoize.js';
import { toAscii } from './text.js';

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Whether a text is a number as programs write one, with or without an exponent. */
export const isDecimal = (text: string): boolean => NUMBER.test(text);

/** More zeros than PostgreSQL can store. Writing out 1e999999999 would fill the memory. */
const MAX_EXPONENT = 150_000;

/** A number's text without an exponent, keeping every digit; `undefined` if it is no number. */
export function plainNotation(text: string): string | undefined {
  if (/^(?:NaN|-?Infinity)$/.test(text)) return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = NUMBER.exec(text) ?? [];
  const digits = whole + fraction;
  if (digits === '' || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const point = whole.length + Number(exponent);
  const before = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const after = point < 0 ? '0'.repeat(-point) + digits : digits.slice(point);
  return (sign === '-' ? '-' : '') + before.replace(/^0+(?=\d)/, '') + (after && `.${after}`);
}

/** As drivers write them. An exponent needs its sign, since `12e34` is more likely a code. */
const SQL_NUMBER = /^(?:[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]\d{1,3})?|-Infinity)$/i;

/** A SQL decimal or count that came as text, in plain notation. */
export const parseSqlNumber = (text: string): string | undefined =>
  SQL_NUMBER.test(text) ? plainNotation(text) : undefined;

/** As PostgreSQL writes its `money` in English. */
const MONEY = /^-?\p{Sc}\d{1,3}(?:,\d{3})*\.\d\d$/u;

export const withoutCurrency = (text: string): string =>
  MONEY.test(text) ? text.replace(/[^\d.-]/g, '') : text;

export const decimalPlaces = (plain: string): number => plain.split('.')[1]?.length ?? 0;

/** Compares two numbers in plain notation by every digit. Neither may be `NaN`. */
export function compareDecimals(a: string, b: string): number {
  if (a === b) return 0;
  const infinity = (text: string): number => (text.endsWith('Infinity') ? Math.sign(+text) : 0);
  if (infinity(a) || infinity(b)) return infinity(a) - infinity(b);
  const scale = Math.max(decimalPlaces(a), decimalPlaces(b));
  const units = (text: string): bigint =>
    BigInt(text.replace('.', '') + '0'.repeat(scale - decimalPlaces(text)));
  return Math.sign(Number(units(a) - units(b)));
}

function significantDigits(text: string): string {
  const digits = text.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** The one spelling that equal numbers share: `1.10` and `110e-2` both give `.11e1`. */
export function canonicalDecimal(text: string): string {
  const [, sign, whole = '', fraction = '', exponent = '0'] = NUMBER.exec(text) ?? [];
  const first = (whole + fraction).search(/[1-9]/);
  if (first === -1) return '0';
  const power = BigInt(exponent) + BigInt(whole.length - first);
  return `${sign === '-' ? '-' : ''}.${significantDigits(text)}e${power}`;
}

/** A number as a double, unless that would change its digits. */
export function exactDouble(plain: string): number | undefined {
  const value = Number(plain);
  const digits = significantDigits(plain);
  const isExact =
    Number.isFinite(value) &&
    digits.length <= 100 &&
    [String(value), value.toPrecision(digits.length || 1)].map(significantDigits).includes(digits);
  return isExact ? value : undefined;
}

export interface Separators {
  readonly decimal: string;
  readonly group: string;
}

const numberFormat = memoize((locale: string | undefined) => {
  const format = new Intl.NumberFormat(locale?.replaceAll('_', '-'), { numberingSystem: 'latn' });
  const parts = format.formatToParts(1234567.5);
  const find = (type: string): string => parts.find((part) => part.type === type)?.value ?? ' ';
  return { format, decimal: find('decimal'), group: find('group') };
});

export const decimalMark = (locale: string | undefined): string => numberFormat(locale).decimal;

/** A number with the locale's separators, in Latin digits and with all of them. Other text stays as it is. */
export function formatDecimal(plain: string, locale: string | undefined): string {
  const [, sign, whole, fraction] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(plain) ?? [];
  if (!whole) return plain;
  const { format, decimal } = numberFormat(locale);
  return `${sign}${format.format(BigInt(whole))}${fraction ? decimal + fraction : ''}`;
}

/** A locale's separators as a person types them, or `undefined` if it is not a known language tag. */
export const findSeparators = memoize((locale: string): Separators | undefined => {
  try {
    // Intl would answer for an unknown language with the server's own.
    if (Intl.NumberFormat.supportedLocalesOf(locale.replaceAll('_', '-')).length === 0)
      return undefined;
  } catch {
    return undefined;
  }
  const { decimal, group } = numberFormat(locale);
  return { decimal: toAscii(decimal), group: toAscii(group) };
});

/** A number such as `1.234`, which much of the world reads as thousands. */
export const looksGrouped = (text: string): boolean => /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text);

/** Reads a number that is written with these separators, and gives it as programs write it. */
export function parseLocalDecimal(
  text: string,
  { decimal, group }: Separators,
): string | undefined {
  const [whole = '', fraction, ...rest] = text.split(decimal);
  const marked = whole.replaceAll(group, ' ');
  // In threes, or as in India, in twos before the last three.
  const isGrouped = /^[+-]?[1-9]\d{0,2}(?:(?: \d{3})+|(?: \d\d)+ \d{3})$/.test(marked);
  const digits = isGrouped ? marked.replaceAll(' ', '') : whole;
  const plain = fraction === undefined ? digits : `${digits}.${fraction}`;
  return rest.length === 0 && isDecimal(plain) ? plain : undefined;
}
