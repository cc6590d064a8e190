import { kindOf } from '../../errors.js';
import { settled } from '../../support/promises.js';
import { type BodyOptions, charsetOf, headersFor, textResponse } from './body.js';
import { jsonOf, textualValue } from './values.js';

export async function yaml(value: unknown, options: BodyOptions = {}): Promise<Response> {
  const { toYaml } = await import('./yaml.js');
  return textResponse(toYaml(value), 'application/yaml', options);
}

/**
 * Keys become elements, an array repeats its element, `@name` is an attribute and `#text` is text.
 * An object with one key is its own root; anything else is wrapped in `root`, by default `response`.
 */
export async function xml(
  value: unknown,
  options: BodyOptions & { root?: string | undefined } = {},
): Promise<Response> {
  const { toXml } = await import('./xml.js');
  const charset = charsetOf(headersFor('application/xml', options, true), options);
  const declaration = `<?xml version="1.0" encoding="${charset.toUpperCase()}"?>`;
  return textResponse(
    `${declaration}\n${toXml(JSON.parse(jsonOf(value, textualValue)), options.root)}`,
    'application/xml',
    options,
  );
}

export interface CsvOptions extends BodyOptions {
  /** The keys to write, or their headings by key. Default: every key of every row. */
  columns?: readonly string[] | Record<string, string> | undefined;
  delimiter?: string | undefined;
  /** Start with a byte-order mark, without which Excel misreads UTF-8. */
  bom?: boolean | undefined;
}

/** Spreadsheets run a cell that starts with one of these, some even after spaces. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** As SQL decimals arrive. With a `+` it is more likely a phone number, which a spreadsheet would change. */
const NEGATIVE_NUMBER = /^-(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** What JSON would write for it, so that dates, Maps and an ORM's records read as they should. */
function plain(value: unknown): unknown {
  if (settled(value) instanceof Map) return Object.fromEntries(value as Map<string, unknown>);
  return typeof Object(value).toJSON === 'function' ? Object(value).toJSON() : value;
}

function cellOf(given: unknown): string {
  if (typeof given === 'number') return String(given);
  const value = typeof given === 'string' ? given : (textualValue(plain(given)) ?? '');
  const text = typeof value === 'object' ? jsonOf(value) : String(value);
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

/** A spreadsheet set to another delimiter would otherwise start a new cell, and perhaps a formula, inside this one. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** As RFC 4180 has it. */
function quoted(text: string, delimiter: string): string {
  // A delimiter of several characters may begin in the cell and end after it.
  const meets = delimiter.length > 1 ? text + delimiter.slice(0, -1) : text;
  const isPlain = !NEEDS_QUOTES.test(text) && (delimiter === '' || !meets.includes(delimiter));
  return isPlain ? text : `"${text.replaceAll('"', '""')}"`;
}

/** Rows are objects, which get a row of headings, or arrays. Text that a spreadsheet would run gets a leading `'`. */
export async function csv(rows: Iterable<object>, options: CsvOptions = {}): Promise<Response> {
  const all = [...rows].map(plain) as Record<string, unknown>[];
  const odd = all.findIndex((row) => typeof row !== 'object' || row === null);
  if (odd !== -1)
    throw new TypeError(`A row is an object or an array, but row ${odd} is ${kindOf(all[odd])}.`);

  const {
    columns = [...new Set(all.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row))))],
    delimiter = ',',
    bom,
  } = options;
  const [keys, headings] = Array.isArray(columns)
    ? [columns, columns]
    : [Object.keys(columns), Object.values(columns)];
  const valueAt = (row: Record<string, unknown>, key: string): unknown =>
    typeof row[key] === 'function' ? undefined : row[key];
  const records = all.map((row): unknown[] =>
    Array.isArray(row) ? row : keys.map((key) => valueAt(row, key)),
  );
  const lines = (headings.length > 0 ? [headings, ...records] : records).map((record) =>
    record.map((value) => quoted(cellOf(value), delimiter)).join(delimiter),
  );
  const text = lines.length > 0 ? `${lines.join('\r\n')}\r\n` : '';
  return textResponse((bom ? '\ufeff' : '') + text, 'text/csv', options);
}
