import { parseBoolean } from '../values/boolean.js';
import { exactDouble } from '../values/decimal.js';
import { isJson } from '../values/json.js';
import { toAscii } from '../values/text.js';
import { readDate, type Zones } from './dates.js';
import { plainNumber } from './numbers.js';
import type { Shape } from './shape.js';
import { Unreadable } from './unreadable.js';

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

const takesWholeOnly = (shape: Shape): boolean =>
  !shape.has(({ type }) => [type].flat().includes('number'));

function readNumber(text: string, shape: Shape, { locale, isPlain }: Conventions): unknown {
  const plain = plainNumber(text, locale, !isPlain && takesWholeOnly(shape));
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
