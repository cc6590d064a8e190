import { parseBoolean } from '../../values/boolean.js';
import {
  exactDouble,
  findSeparators,
  isDecimal,
  looksGrouped,
  parseLocalDecimal,
} from '../../values/decimal.js';
import { isJson } from '../../values/json.js';
import { toAscii } from '../../values/text.js';
import { instantOf, parseTime } from '../../values/time.js';
import { Unreadable } from '../unreadable.js';
import type { Shape } from './shape.js';

/** The zones in which to read a time, and a day alone, that name no offset. Default: UTC. */
export interface Zones {
  readonly time?: string | undefined;
  readonly day?: string | undefined;
  /** The value that was edited, whose offset settles a time that the clocks show twice. */
  readonly was?: Date | undefined;
}

/** How the person writes numbers and times. Without any, text is read as a program writes it. */
export interface Conventions {
  readonly locale?: string | undefined;
  readonly zones?: Zones;
  /** A program wrote the text, so a point is a decimal point. */
  readonly isPlain?: boolean;
}

/** A single letter, such as a database's `t` or `N`, is too easily typed by mistake. */
export const readBoolean = (text: string): boolean | undefined =>
  /^[a-z]$/i.test(text) ? undefined : parseBoolean(text);

export function readDate(text: string, zones: Zones): Date | Unreadable {
  const parsed = parseTime(text);
  if (!parsed) return new Unreadable('date');
  const zone = parsed.hasClock ? zones.time : zones.day;
  if (parsed.hasOffset || !zone) return parsed.date;
  // No zone's rules reach the last days that a Date can hold.
  if (!/^\d/.test(text)) return new Unreadable('date');
  const { instant, isSkipped } = instantOf(
    parsed.date,
    zone,
    parsed.hasClock ? zones.was : undefined,
  );
  return isSkipped && parsed.hasClock ? new Unreadable('skippedTime', { zone }) : instant;
}

const MAX_NUMBER_LENGTH = 20_000;

/** A typed number in plain notation, with all its digits. */
export function readDecimal(
  typed: string,
  locale: string | undefined,
  isWhole: boolean,
): string | Unreadable {
  if (typed.length > MAX_NUMBER_LENGTH) return new Unreadable('longNumber');
  const marks = locale === undefined ? undefined : findSeparators(locale);
  // Arabic's own separators mean the same everywhere.
  const text = toAscii(typed)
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
  if (isDecimal(text)) return text;
  if (!marks) return new Unreadable('number');
  return (
    parseLocalDecimal(text, marks) ??
    (marks.decimal === '.'
      ? new Unreadable('number')
      : new Unreadable('localNumber', { example: `1234${marks.decimal}5` }))
  );
}

const takesWholeOnly = (shape: Shape): boolean =>
  !shape.has(({ type }) => [type].flat().includes('number'));

function readNumber(text: string, shape: Shape, { locale, isPlain }: Conventions): unknown {
  const plain = readDecimal(text, locale, !isPlain && takesWholeOnly(shape));
  if (plain instanceof Unreadable) return plain;
  const isWhole = /^[+-]?\d{1,100}$/.test(plain);
  const double = shape.allows('number') ? exactDouble(plain) : undefined;
  if (isWhole && shape.allows('bigint') && !Number.isSafeInteger(double)) return BigInt(plain);
  return double ?? new Unreadable(shape.allows('number') ? 'longNumber' : 'number');
}

/** Reads text as the type that its field expects. */
export function readScalar(text: string, shape: Shape, conventions: Conventions): unknown {
  if (shape.takesText(text)) return text;
  const isNumeric = shape.allows('number') || shape.allows('bigint');
  const number = isNumeric ? readNumber(text, shape, conventions) : text;
  if (isNumeric && !(number instanceof Unreadable)) return number;
  if (shape.allows('boolean')) return readBoolean(text) ?? text;
  if (shape.allows('date')) return readDate(toAscii(text), conventions.zones ?? {});
  return shape.allows('string') ? text : number;
}

const MAX_JSON_DEPTH = 100;

/** Reads a field that holds JSON. A number that would be rounded is refused. */
export function readJson(text: string): unknown {
  if (!isJson(text)) return new Unreadable('json');
  let depth = 0;
  for (const [token] of text.replace(/\\./g, '').matchAll(/"[^"]*"|[[\]{}]|-?\d[\d.e+-]*/gi)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (token[0] !== '"' && exactDouble(token) === undefined)
      return new Unreadable('longNumber');
    if (depth > MAX_JSON_DEPTH) return new Unreadable('deepJson', { limit: MAX_JSON_DEPTH });
  }
  return JSON.parse(text, (key, value) => (key === '__proto__' ? undefined : value));
}
