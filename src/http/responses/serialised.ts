import { kindOf } from '../../errors.js';
import { settled } from '../../support/promises.js';
import { formatCsvLine, withoutFormula } from '../../values/csv.js';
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

/** What JSON would write for it, so that dates, Maps and an ORM's records read as they should. */
function plain(value: unknown): unknown {
  if (settled(value) instanceof Map) return Object.fromEntries(value as Map<string, unknown>);
  return typeof Object(value).toJSON === 'function' ? Object(value).toJSON() : value;
}

function cellOf(given: unknown): string {
  if (typeof given === 'number') return String(given);
  const value = textualValue(plain(given)) ?? '';
  const text = typeof value === 'object' ? jsonOf(value) : String(value);
  return withoutFormula(text);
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
  const text = (headings.length > 0 ? [headings, ...records] : records)
    .map((record) => formatCsvLine(record, cellOf, delimiter))
    .join('');
  return textResponse((bom ? '\ufeff' : '') + text, 'text/csv', options);
}
