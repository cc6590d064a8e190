import type { Column, Sql, TableFacts } from './schema.js';

/** Runs a query past the application's plugins. */
export type Query = <Row>(query: Sql) => Promise<Row[]>;

/** A write that the database refused. */
export interface Violation {
  rule: 'unique' | 'foreign' | 'check' | 'required' | 'length' | 'invalid' | 'raised';
  constraint?: string | undefined;
  /** Text that names the columns, or for `raised` a trigger's own message. */
  about?: string | undefined;
}

export interface DriverError {
  message: string;
  code?: string;
  errno?: number;
  constraint?: string;
  column?: string;
}

/** All that differs between databases. `at` is the column as the query reaches it. */
export interface Dialect {
  readonly name: 'sqlite' | 'postgres' | 'mysql';
  quote(name: string): string;
  readTables(query: Query, schema: string | undefined): Promise<TableFacts[]>;
  /** Whether an insert can have `returning`. */
  canReturn(): boolean;
  /** Selects a value for `decode`. Of binary data it takes the start, unless `isWhole`. */
  encode(column: Column, at: Sql, isWhole: boolean): Sql;
  /** A value to write or to compare with. */
  value(column: Column, text: string): Sql;
  /** Each value that a key's text may stand for; none if the column cannot hold it. */
  candidates(column: Column, text: string): Sql[];
  /** Whether its text holds a word, in any case. */
  contains(at: Sql, word: string): Sql;
  isTrue(at: Sql): Sql;
  violation(error: DriverError): Violation | undefined;
  /** Whether trying again later may work. */
  isOutage(error: DriverError): boolean;
}
