import { Unreadable } from './unreadable.js';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A plain number that much of the world reads as thousands. */
export const looksGrouped = (text: string): boolean => /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text);

export const isPlainNumber = (text: string): boolean => PLAIN.test(text);

interface Marks {
  readonly decimal: string;
  readonly group: string;
}

const MAX_LOCALES = 100;
const marksByLocale = new Map<string, Marks | undefined>();

/** A locale's separators, or `undefined` if it is not a known language tag. */
export function marksOf(locale: string): Marks | undefined {
  if (!marksByLocale.has(locale)) {
    if (marksByLocale.size >= MAX_LOCALES) marksByLocale.clear();
    marksByLocale.set(locale, lookUpMarks(locale));
  }
  return marksByLocale.get(locale);
}

function lookUpMarks(locale: string): Marks | undefined {
  const tag = locale.replaceAll('_', '-');
  try {
    // Intl would answer for an unknown language with the server's own.
    if (Intl.NumberFormat.supportedLocalesOf(tag).length === 0) return undefined;
  } catch {
    return undefined;
  }
  const parts = new Intl.NumberFormat(tag, { numberingSystem: 'latn' }).formatToParts(1234567.5);
  const mark = (type: string): string =>
    inAscii(parts.find((part) => part.type === type)?.value ?? ' ');
  return { decimal: mark('decimal'), group: mark('group') };
}

/** Unicode keeps each script's digits in a run from zero, and some runs follow each other. */
function digitOf(char: string): number {
  const code = char.codePointAt(0) as number;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before++;
  return before % 10;
}

/** Any script's digits, and the signs that other keyboards type, as ASCII. */
export const inAscii = (text: string): string =>
  text.replace(/[^ -~]/gu, (char) => {
    if (/\p{Nd}/u.test(char)) return String(digitOf(char));
    if (/[＋，－．／：]/.test(char)) return char.normalize('NFKC');
    if (/[−–]/.test(char)) return '-';
    if (/\p{Zs}/u.test(char)) return ' ';
    if (/\p{Bidi_Control}/u.test(char)) return '';
    return char === '’' ? "'" : char;
  });

function ungrouped(text: string, { decimal, group }: Marks): string | undefined {
  const [whole = '', fraction, ...rest] = text.split(decimal);
  const marked = whole.replaceAll(group, ' ');
  // In threes, or as in India, in twos before the last three.
  const isGrouped = /^[+-]?[1-9]\d{0,2}(?:(?: \d{3})+|(?: \d\d)+ \d{3})$/.test(marked);
  const digits = isGrouped ? marked.replaceAll(' ', '') : whole;
  const plain = fraction === undefined ? digits : `${digits}.${fraction}`;
  return rest.length === 0 && PLAIN.test(plain) ? plain : undefined;
}

const MAX_LENGTH = 20_000;

/** A typed number in plain notation, with all its digits. */
export function plainNumber(
  typed: string,
  locale: string | undefined,
  isWhole: boolean,
): string | Unreadable {
  if (typed.length > MAX_LENGTH) return new Unreadable('longNumber');
  const marks = locale === undefined ? undefined : marksOf(locale);
  // Arabic's own separators mean the same everywhere.
  const text = inAscii(typed)
    .replaceAll('٫', marks?.decimal ?? '.')
    .replaceAll('٬', marks?.group ?? '٬');
  if (looksGrouped(text)) {
    const whole = text.replace('.', '');
    if (marks?.group === '.' && isWhole) return whole;
    // `<input type="number">` sends a decimal point in every language.
    if (marks?.group === '.')
      return new Unreadable('ambiguousNumber', { whole, fraction: text.replace('.', ',') });
    if (marks?.decimal !== '.' && isWhole && text.endsWith('000'))
      return new Unreadable('ambiguousNumber', { whole, fraction: text.slice(0, -4) });
  }
  if (PLAIN.test(text)) return text;
  if (!marks) return new Unreadable('number');
  return (
    ungrouped(text, marks) ??
    (marks.decimal === '.'
      ? new Unreadable('number')
      : new Unreadable('localNumber', { example: `1234${marks.decimal}5` }))
  );
}

const significantDigits = (plain: string): string => {
  const digits = plain.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
};

/** A plain number as a double, unless that would change its digits. */
export function exactDouble(plain: string): number | undefined {
  const value = Number(plain);
  const digits = significantDigits(plain);
  const isExact =
    Number.isFinite(value) &&
    digits.length <= 100 &&
    [String(value), value.toPrecision(digits.length || 1)].map(significantDigits).includes(digits);
  return isExact ? value : undefined;
}
