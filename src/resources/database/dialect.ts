import type { Cell, Column, ColumnFacts, Sql, Table, TableFacts, TypeFacts } from './schema.js';

/** Runs a query past the application's plugins, and gives its rows. */
export type Run = <Row = Record<string, unknown>>(query: Sql) => Promise<Row[]>;

/** Runs some queries in one transaction. */
export type RunTogether = <Result>(work: (run: Run) => Promise<Result>) => Promise<Result>;

/** How many bytes of a value to select. Text and binary data past that are cut by the database. */
export interface Extent {
  text: number;
  binary: number;
}

/** How values are written in SQL. `at` is a column as the query reaches it. */
export interface Values {
  quote(name: string): string;
  /** Selects a value for `decode`. */
  encode(column: TypeFacts, at: Sql, extent: Extent): Sql;
  /** The same for a value that goes to `pack`. Default: `encode`. */
  encodePacked?: Values['encode'];
  /**
   * Selects all the encoded `values` of `rows` as one text, `packed`, and the number of rows, `n`. A
   * driver takes far longer over many small values than over one large one.
   */
  pack(values: Sql[], rows: Sql): Sql;
  /** A value's size in bytes. */
  size(column: TypeFacts, at: Sql): Sql;
  /** A value to write or to compare with. */
  literal(column: TypeFacts, text: string): Sql;
  /** Each value that a key's text may stand for; none if the column cannot hold it. */
  candidates(column: TypeFacts, text: string): Sql[];
  /** Compares a column with one end of a range, which may lie outside what it can hold. */
  compare(column: TypeFacts, at: Sql, operator: '<' | '<=' | '>=', text: string): Sql;
  /** A foreign key's column, made to compare as the column that it points to does. */
  pointer(column: ColumnFacts, target: ColumnFacts, at: Sql): Sql;
  /** What to order rows by. */
  sortable(column: TypeFacts, at: Sql): Sql;
  /** Whether its text holds a word, in any case. */
  contains(at: Sql, word: string): Sql;
  isTrue(at: Sql): Sql;
  /** For a type that only the database can check: a query that fails if it refuses the text, and otherwise gives what it would store, `stored`, if that differs. */
  trial?(column: TypeFacts, text: string): Sql | undefined;
  /** A value of the type that the usual driver gives, except that no digit is lost. */
  driverValue(column: TypeFacts, cell: string): unknown;
}

export interface DriverError {
  message: string;
  code?: string;
  errno?: number;
}

/** A write that the database refused. */
export interface Violation {
  rule: 'unique' | 'foreign' | 'check' | 'required' | 'length' | 'invalid' | 'raised';
  constraint?: string | undefined;
  /** Text that names the columns, or for `raised` a trigger's own message. */
  about?: string | undefined;
}

/**
 * Why a query failed. After an `outage`, trying again later may work. `schema` is a table or column
 * that is not there, and `unreadable` is text that its column's type cannot hold.
 */
export type Cause = 'outage' | 'denied' | 'schema' | 'unreadable';

export interface Errors {
  violation(error: DriverError): Violation | undefined;
  cause(error: DriverError): Cause | undefined;
}

/** One transaction. Its first two methods use its own connection, and the others are given another. */
export interface OpenTransaction {
  /** Whether it is still the one that was begun, which an error or a hook's statement may have ended. */
  isOpen(): Promise<boolean>;
  /** The last step before COMMIT. It fails if the COMMIT would not keep everything. */
  finish(): Promise<void>;
  /** Stops its running statement. */
  cancel?(run: Run): Promise<void>;
  /** Whether a COMMIT whose answer was lost took effect; `undefined` while that is not settled. */
  wasCommitted?(run: Run): Promise<boolean | undefined>;
}

export interface Session {
  isolation?: 'read committed';
  /** Runs right after BEGIN. Nothing that it sets may outlive the transaction. */
  begin(run: Run, timeout: number): Promise<OpenTransaction>;
  /** Stops the running query whose text holds a tag. */
  cancel?(run: Run, tag: string): Promise<void>;
  /** Values for a new row's columns whose defaults the database would spell wrongly. */
  defaults?(run: Run, missing: Column[]): Promise<Map<Column, Cell>>;
  /** The first words of a statement that writes these values, if it needs more than its verb. */
  opening?(
    run: Run,
    verb: 'insert' | 'update',
    table: Table,
    values: Map<Column, unknown>,
  ): Promise<Sql | undefined>;
  /** Tidies up after an outage. */
  recover?(): Promise<void>;
}

/** What a database can do. No code outside this folder asks which one it is. */
export interface Capabilities {
  /** It is reached through a pool of connections, which can fail in the middle of a COMMIT. */
  isRemote: boolean;
  /** It has `select … for update`. Otherwise a transaction that writes is the only one. */
  locksRows: boolean;
  /** It has `insert … returning`. */
  returnsRows: boolean;
  /** It converts every value to its column's declared type. */
  enforcesTypes: boolean;
  /** It keeps every digit of a decimal. */
  hasDecimals: boolean;
  /** It has `distinct on`, and needs that for columns that cannot be compared. */
  hasDistinctOn: boolean;
  /** How many levels its `on delete cascade` follows. */
  cascadeDepth: number;
  /** What follows `insert into t` for a row of defaults alone. */
  defaultRow: string;
}

export interface Dialect {
  supports: Capabilities;
  readTables(schema: string | undefined): Promise<TableFacts[]>;
  /** A text that changes when a column, its choices, a foreign key or a trigger does. */
  markSchema(run: Run, schema: string | undefined): Promise<string>;
  values: Values;
  errors: Errors;
  session: Session;
  /** What the application's own queries should beware of. */
  warnings?: string[];
}
