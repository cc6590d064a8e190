import type { RawBuilder } from 'kysely';

export type Sql = RawBuilder<unknown>;

/** A value as the database itself writes it, so that no driver can round or shift it. */
export type Cell = string | null;

/** `datetime` is a clock's reading and `instant` a moment. `parsed` is text that only the database can check. */
export type Kind =
  | 'text'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'instant'
  | 'json'
  | 'parsed'
  | 'binary'
  | 'unknown';

export interface ColumnFacts {
  sqlName: string;
  /** The dialect's own name for its type. */
  type: string;
  kind: Kind;
  isNullable: boolean;
  /** The default, as SQL. */
  fallback?: string | undefined;
  /** The database numbers it. */
  isSerial?: boolean;
  /** It cannot be written. */
  isComputed?: boolean;
  length?: number | undefined;
  precision?: number | undefined;
  scale?: number | undefined;
  range?: [min: bigint, max: bigint] | undefined;
  choices?: string[] | undefined;
  /** How it spells no and yes. Default: 0 and 1. */
  flags?: [no: string, yes: string] | undefined;
  /** How it spells a time, if not as SQL does. */
  spelling?: 'iso' | 'seconds' | 'milliseconds' | undefined;
}

export interface ConstraintFacts {
  name: string;
  rule: 'primary' | 'unique' | 'foreign' | 'check';
  /** Default: those that `definition` mentions. */
  columns?: string[] | undefined;
  definition?: string | undefined;
  /** Without `columns`, its primary key. */
  target?: { schema?: string | undefined; table: string; columns: string[] };
  onDelete?: string;
}

export interface TableFacts {
  schema?: string | undefined;
  sqlName: string;
  /** Code must name its schema to reach it. */
  isQualified?: boolean;
  isView: boolean;
  columns: ColumnFacts[];
  constraints: ConstraintFacts[];
}

export interface Column extends ColumnFacts {
  /** As the application's code calls it, which a plugin may change. */
  name: string;
  id: Sql;
  /** It is in a primary key, or at either end of a foreign one. */
  identifies: boolean;
  /** It takes no NULL, and `''` is among its choices or in its first rows. */
  holdsBlank?: boolean;
}

export interface Table {
  name: string;
  sqlName: string;
  id: Sql;
  isQualified: boolean;
  isView: boolean;
  columns: Column[];
  key: Column[];
  constraints: { name: string; rule: ConstraintFacts['rule']; columns: Column[] }[];
  references: Reference[];
  referrers: Reference[];
}

/** A foreign key. */
export interface Reference {
  from: Table;
  columns: Column[];
  to: Table;
  targets: Column[];
  onDelete: 'cascade' | 'unlink' | 'refuse';
}

export const isNumeric = ({ kind }: ColumnFacts): boolean =>
  kind === 'integer' || kind === 'decimal' || kind === 'float';

export const isDated = ({ kind }: ColumnFacts): boolean =>
  kind === 'date' || kind === 'datetime' || kind === 'instant';

export const isOpaque = ({ kind }: ColumnFacts): boolean => kind === 'binary' || kind === 'unknown';

export const isSortable = (column: ColumnFacts): boolean =>
  !isOpaque(column) && column.kind !== 'json';

export function rangeOfBits(bits: number, isUnsigned = false): [bigint, bigint] {
  const size = 2n ** BigInt(bits);
  return isUnsigned ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}
