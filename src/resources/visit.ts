import type { Engine, Logger } from '../index.js';
import type { Database } from './database/catalogue.js';
import type { Dialect } from './database/dialect.js';
import type { Cell, Column, Table } from './database/schema.js';
import type { Data, Resource, Tables } from './model/resource.js';
import type { AdminOptions } from './options.js';
import type { Formats } from './values/show.js';

/** What one admin knows, from its start on. */
export interface Site {
  options: AdminOptions<Tables, unknown>;
  dialect: Dialect;
  resources: Map<Table, Resource>;
  engine: Engine;
  logger: Logger;
  /** Without a slash at its end. */
  base: string;
  brand: string;
  locale: string;
  timeZone: string;
  formats: Formats;
  /** An English text in the site's language. */
  say(text: string, details?: Record<string, string | number>): string;
}

/** One request. */
export interface Visit {
  site: Site;
  request: Request;
  url: URL;
  user: unknown;
  db: Database;
  /** What the application's own functions have answered, while a change is being made. */
  answers?: Map<string, unknown>;
  /** What was posted, to show even if nothing else can be. */
  typed?: Data;
}

export interface Title {
  text: string;
  href: string | undefined;
}

export interface Row {
  cells: Map<Column, Cell>;
  /** The columns that hold binary data, which in SQLite any may. */
  binary?: Set<Column>;
  /** Empty unless its resource `needsData`. */
  data: Data;
  /** Of the rows that it points to, where they are loaded and may be seen. */
  titles?: Map<Column, Title>;
}

export const cellOf = (row: Row, column: Column): Cell => row.cells.get(column) ?? null;

export const cellsOf = (row: Row, columns: readonly Column[]): Cell[] =>
  columns.map((column) => cellOf(row, column));

export const resourceOf = ({ site }: Visit, table: Table): Resource =>
  site.resources.get(table) as Resource;
