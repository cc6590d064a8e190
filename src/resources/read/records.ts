// What a query selects of a row, and the Row that is made of the result.
import { sql } from 'kysely';
import type { Site } from '../context.js';
import type { Data } from '../database/database.js';
import type { Extent } from '../database/dialect.js';
import { decode, isBinary, SEPARATOR, sizeIfCut } from '../database/encoding.js';
import type { Column, Sql } from '../database/schema.js';
import { ValueNeeded } from '../hooks.js';
import type { Attribute, Resource } from '../model/resource.js';
import { cellOf, type Row } from '../row.js';
import { at } from './sql.js';

/** How much of a long value is read: for a list, for a row's own page or form, or all. */
export const LISTED: Extent = { text: 1000, binary: 16 };
export const PAGE: Extent = { text: 2 ** 22, binary: 16 };
export const WHOLE: Extent = { text: Infinity, binary: Infinity };

/** A larger value is left out of a row's `data` until one of the application's functions reads it. */
export const SMALL_VALUE = 4096;

export interface Projection {
  columns: Column[];
  extent: Extent;
  /** Also selects the row as the application's Kysely gives it, with or without its large values. */
  data: 'none' | 'small' | 'all';
  /** The cells of all rows will be joined into one text. */
  isPacked?: boolean;
}

const aliases: string[] = [];
export const aliasAt = (index: number): string => {
  aliases[index] ??= `~${index}`;
  return aliases[index];
};

const compiled = new WeakMap<Column, Map<string, string>>();

/** Building these takes longer than many a query, so each is compiled once. */
function remember(site: Site, column: Column, variant: string, build: () => Sql): string {
  const known = compiled.get(column) ?? new Map<string, string>();
  if (!known.has(variant))
    compiled.set(column, known.set(variant, build().compile(site.database.bare).sql));
  return known.get(variant) as string;
}

/** Selects some columns' cells. Without `isAliased`, they are those of the table being written. */
export function selectCells(
  site: Site,
  columns: Column[],
  extent: Extent,
  { isAliased = true, isPacked = false } = {},
) {
  const { values } = site.dialect;
  const encode = (isPacked && values.encodePacked) || values.encode;
  return columns.map((column, index) => {
    const cell = remember(
      site,
      column,
      `${isAliased} ${isPacked} ${extent.text} ${extent.binary}`,
      () => encode(column, isAliased ? at(column) : column.id, column.identifies ? WHOLE : extent),
    );
    return `${cell} as ${values.quote(aliasAt(index))}`;
  });
}

const isDeferrable = ({ neededColumns }: Resource, column: Column): boolean =>
  column.isUnbounded === true && !column.identifies && !neededColumns.has(column);

const sizeAlias = (index: number): string => `~0${index}`;

export function selectList(site: Site, resource: Resource, projection: Projection): Sql {
  const { columns, extent, data, isPacked } = projection;
  const { quote, size } = site.dialect.values;
  const values = (data === 'none' ? [] : resource.attributes).map(({ column }, index) => {
    if (data === 'all' || !isDeferrable(resource, column))
      return `t.${quote(column.sqlName)} as ${quote(column.sqlName)}`;
    const bytes = remember(site, column, 'size', () => size(column, at(column)));
    return `(select t.${quote(column.sqlName)} from (select 1) one where ${bytes} <= ${SMALL_VALUE}) as ${quote(column.sqlName)},
      ${bytes} as ${quote(sizeAlias(index))}`;
  });
  return sql.raw(
    [...selectCells(site, columns, extent, { isPacked }), ...values].join(', ') || '1',
  );
}

const NO_DATA: Data = Object.freeze({});

/** Gives a function that makes a row whose cells are still to be filled. */
function rowMaker(columns: Column[]): () => Row {
  const places = new Map(columns.map((column, index) => [column, index]));
  return () => ({ places, cells: new Array(columns.length), data: NO_DATA, links: undefined });
}

function fillCell(row: Row, column: Column, index: number, encoded: unknown): void {
  row.cells[index] = decode(encoded);
  const size = sizeIfCut(encoded);
  if (size !== undefined) row.cut = (row.cut ?? new Map()).set(column, size);
  if (isBinary(encoded)) row.binary = (row.binary ?? new Set()).add(column);
}

export function readCells(record: Data, columns: Column[], row = rowMaker(columns)()): Row {
  for (const [index, column] of columns.entries())
    fillCell(row, column, index, record[aliasAt(index)]);
  return row;
}

/** Many rows, of which each is made only when it is taken. */
export interface Cursor {
  count: number;
  take(count: number): Row[];
  /** The last row, without taking it. There must be one left. */
  last(): Row;
}

/** Gives nothing if a value held the separator, or the database cut the text. */
export function unpack(given: unknown, count: number, columns: Column[]): Cursor | undefined {
  const isBytes = given instanceof ArrayBuffer || given instanceof Uint8Array;
  const packed = isBytes ? new TextDecoder().decode(given) : `${given ?? ''}`;
  const separator = String.fromCharCode(SEPARATOR);
  let found = 0;
  for (let at = packed.indexOf(separator); at >= 0; at = packed.indexOf(separator, at + 1)) found++;
  if (found !== count * columns.length || (count > 0 && !packed.endsWith(separator)))
    return undefined;
  const makeRow = rowMaker(columns);
  let start = 0;
  function read(): Row {
    const row = makeRow();
    for (let index = 0; index < columns.length; index++) {
      const end = packed.indexOf(separator, start);
      // Nearly every value is plain text, for which `decode` would make a second string.
      if (packed[start] === 't') row.cells[index] = packed.slice(start + 1, end);
      else fillCell(row, columns[index] as Column, index, packed.slice(start, end) || null);
      start = end + 1;
    }
    return row;
  }
  return {
    count,
    take(most) {
      const rows: Row[] = [];
      while (rows.length < most && start < packed.length) rows.push(read());
      return rows;
    },
    last() {
      const resume = start;
      start = packed.length;
      for (const _column of columns)
        start = start < 2 ? 0 : packed.lastIndexOf(separator, start - 2) + 1;
      const row = read();
      start = resume;
      return row;
    },
  };
}

/** Among content, the kit takes a plain object for a Renderable, unless it has a `toJSON`. */
function markAsData(value: unknown): void {
  const pending = [value];
  for (const item of pending) {
    if (typeof item !== 'object' || !item || item instanceof Date || ArrayBuffer.isView(item))
      continue;
    for (const member of Object.values(item)) pending.push(member);
    if (Object.getPrototypeOf(item) === Object.prototype)
      Object.defineProperty(item, 'toJSON', { value: () => ({ ...item }), configurable: true });
  }
}

/** Puts an error in place of each of a row's deferred values. */
export function guardDeferred(row: Row, errorFor: (column: Column) => Error): void {
  for (const column of row.deferred?.keys() ?? [])
    Object.defineProperty(row.data, column.name, {
      enumerable: true,
      configurable: true,
      get() {
        throw errorFor(column);
      },
    });
}

/** Gives the function that makes rows of a query's records. */
export function rowReader(site: Site, resource: Resource, projection: Projection) {
  const { columns, data } = projection;
  const makeRow = rowMaker(columns);
  const readRecord = (record: Data): Row => readCells(record, columns, makeRow());
  if (data === 'none') return readRecord;
  const { attributes, neededColumns } = resource;
  const mended: Attribute[] = attributes.filter(({ kind }) => kind.mend);
  return (record: Data): Row => {
    const row = readRecord(record);
    row.data = Object.fromEntries(Object.entries(record).filter(([name]) => !/^~\d+$/.test(name)));
    for (const attribute of mended) {
      const { column, kind } = attribute;
      const value = row.data[column.name] ?? null;
      if (value !== null)
        row.data[column.name] = kind.mend?.(attribute, value, `${cellOf(row, column)}`, site);
    }
    markAsData(row.data);
    for (const [index, { column }] of attributes.entries()) {
      const size = Number(record[sizeAlias(index)]);
      if (size > SMALL_VALUE) row.deferred = (row.deferred ?? new Map()).set(column, size);
    }
    guardDeferred(row, (column) => {
      neededColumns.add(column);
      return new ValueNeeded(`${column.name} was too large to load unasked.`);
    });
    return row;
  };
}
