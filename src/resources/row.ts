import type { Data } from './database/database.js';
import type { Cell, Column, Reference } from './database/schema.js';

/** How a row is named where another points to it. */
export interface RowLink {
  text: string;
  href: string | undefined;
  /** As URLs write it. */
  key: string | undefined;
}

export interface Row {
  cells: Map<Column, Cell>;
  /** The size in bytes of each cell of which only the start was read. */
  cut?: Map<Column, number>;
  /** The columns that hold binary data, which in SQLite any may. */
  binary?: Set<Column>;
  /** As the application's functions get it. It is empty if none of them will. */
  data: Data;
  /** The size in bytes of each value that is too large to be in `data` before something asks for it. */
  deferred?: Map<Column, number> | undefined;
  /** The rows that it points to, where they are loaded and may be seen. */
  links?: Map<Reference, RowLink>;
}

export const cellOf = (row: Row, column: Column): Cell => row.cells.get(column) ?? null;

export const cellsOf = (row: Row, columns: readonly Column[]): Cell[] =>
  columns.map((column) => cellOf(row, column));
