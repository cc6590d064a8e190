import type { Data } from './database/database.js';
import type { Cell, Column, Reference } from './database/schema.js';

/** How a row is named where another points to it. */
export interface RowLink {
  text: string;
  href: string | undefined;
}

/** By foreign key, and then by its values. A row that may not be seen has none. */
export type Links = Map<Reference, Map<string, RowLink | undefined>>;

export interface Row {
  /** Where each column that was read is among the cells. The rows of one query share this, and their links. */
  places: ReadonlyMap<Column, number>;
  cells: Cell[];
  /** The size in bytes of each cell of which only the start was read. */
  cut?: Map<Column, number>;
  /** The columns that hold binary data, which in SQLite any may. */
  binary?: Set<Column>;
  /** As the application's functions get it. It is empty if none of them will. */
  data: Data;
  /** The size in bytes of each value that is too large to be in `data` before something asks for it. */
  deferred?: Map<Column, number> | undefined;
  links: Links | undefined;
}

export function cellOf({ places, cells }: Row, column: Column): Cell {
  const place = places.get(column);
  return place === undefined ? null : (cells[place] as Cell);
}

export const cellsOf = (row: Row, columns: readonly Column[]): Cell[] =>
  columns.map((column) => cellOf(row, column));

/** Some values as one text, to look rows up by. */
export const joinCells = (cells: Cell[]): string =>
  cells.length === 1 && cells[0] !== null ? (cells[0] as string) : `\0${JSON.stringify(cells)}`;

export const joinedCells = (row: Row, columns: readonly Column[]): string =>
  (columns.length === 1 && cellOf(row, columns[0] as Column)) || joinCells(cellsOf(row, columns));

/** The row that a foreign key points to, if that is loaded and may be seen. */
export const linkOf = (row: Row, reference: Reference | undefined): RowLink | undefined =>
  reference && row.links?.get(reference)?.get(joinedCells(row, reference.columns));

/** A row as it would be with some other values. */
export const withCells = (row: Row, changes: Map<Column, Cell>): Row => ({
  ...row,
  cells: [...row.places.keys()].map((it) =>
    changes.has(it) ? (changes.get(it) as Cell) : cellOf(row, it),
  ),
});
