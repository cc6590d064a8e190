import type { RawBuilder } from 'kysely';

export type Sql = RawBuilder<unknown>;

/** A value as the database itself writes it, so that no driver can round or shift it. */
export type Cell = string | null;

/**
 * What a dialect's type comes down to. A `datetime` has no zone, and an `instant` has one. `parsed` is
 * text that only the database can check, such as an interval.
 */
export type Category =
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
  | 'uuid'
  | 'parsed'
  | 'binary'
  | 'unknown';

export interface TypeFacts {
  /** The dialect's own name for it. */
  type: string;
  category: Category;
  length?: number | undefined;
  /** Spaces at the end of its text do not count. */
  isPadded?: boolean;
  precision?: number | undefined;
  scale?: number | undefined;
  range?: [min: bigint, max: bigint] | undefined;
  choices?: string[] | undefined;
  /** It takes any of these words, separated by commas. */
  members?: string[] | undefined;
  /** How it spells no and yes. Default: 0 and 1. */
  flags?: [no: string, yes: string] | undefined;
  /** How it spells a time, if not as SQL does. */
  spelling?: 'iso' | 'seconds' | 'milliseconds' | undefined;
  /** The digits that it gives a fraction of a second, by which its times compare as text. */
  fractionDigits?: number | undefined;
  /** Its rows do not all spell a time alike. */
  isMixed?: boolean;
  /** Nothing keeps a value from being megabytes long. */
  isUnbounded?: boolean;
  /** Of an array, what it holds. */
  element?: TypeFacts | undefined;
  /** Its name in a cast, and that of the type at the bottom of its domains, without any limits. */
  cast?: { declared: string; base: string; isDomain: boolean };
}

export interface ColumnFacts extends TypeFacts {
  sqlName: string;
  isNullable: boolean;
  defaultSql?: string | undefined;
  /** The database numbers it. */
  isSerial?: boolean;
  /** It cannot be written. */
  isComputed?: boolean;
  /** The table has it without declaring it, as with SQLite's `rowid`. */
  isImplicit?: boolean;
  /** The collation, as SQL, by which a foreign key finds its values. */
  collation?: string | undefined;
  /** Its own collation is not available, so it is compared by its bytes. */
  lacksCollation?: boolean;
  /** Default: true. */
  canInsert?: boolean;
  canUpdate?: boolean;
}

export interface ConstraintFacts {
  name: string;
  rule: 'primary' | 'unique' | 'exclusion' | 'foreign' | 'check';
  /** Default: those that `definition` mentions. */
  columns?: string[] | undefined;
  definition?: string | undefined;
  /** The SQL condition of the partition that it is limited to. */
  partition?: string | undefined;
  /** Without `columns`, its primary key. */
  target?: {
    schema?: string | undefined;
    table: string;
    columns: string[];
    partition?: string | undefined;
  };
  onDelete?: string | undefined;
}

/** What the database lets this connection do to a table. */
export interface Abilities {
  insert: boolean;
  update: boolean;
  delete: boolean;
}

interface CommonFacts {
  sqlName: string;
  isView: boolean;
  /** Code must name its schema to reach it. */
  isQualified?: boolean;
  /** The admin does not serve it, and knows it only because a delete may reach it. */
  isOutside?: boolean;
  /** It may have rows that this connection cannot see. */
  hidesRows?: boolean;
  hasTriggers?: boolean;
  /** A trigger or a rule runs when one of its rows is deleted. */
  hasDeleteTriggers?: boolean;
  /** A rule or a trigger may send a new row to a table that inherits from it, so an insert returns nothing. */
  divertsInserts?: boolean;
  /** It would replace or skip a row where others report a violation. */
  resolvesConflicts?: boolean;
  /** What can identify its rows if it declares no key. */
  implicitKey?: ColumnFacts | undefined;
  /** Why it cannot be read at all. */
  failure?: string | undefined;
  /** The database's reasons for the parts that do not work. */
  limitations?: string[];
}

export interface TableFacts extends CommonFacts {
  schema?: string | undefined;
  columns: ColumnFacts[];
  constraints: ConstraintFacts[];
  /** Default: all. */
  can?: Abilities;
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

export interface Constraint {
  name: string;
  rule: ConstraintFacts['rule'];
  columns: Column[];
}

export interface Table extends CommonFacts {
  name: string;
  id: Sql;
  can: Abilities;
  columns: Column[];
  key: Column[];
  implicitKey?: Column | undefined;
  constraints: Constraint[];
  /** Its foreign keys, and those that point to it. */
  references: Reference[];
  referrers: Reference[];
  /** `referrers`, and also those from outside or from one partition: all that a delete can reach. */
  allReferrers: Reference[];
}

/** A foreign key. */
export interface Reference {
  from: Table;
  columns: Column[];
  to: Table;
  targets: Column[];
  /** With `reset`, its columns get their defaults. */
  onDelete: 'cascade' | 'unlink' | 'reset' | 'refuse';
  /** SQL conditions, if only one partition at either end takes part. */
  partitions?: { from: string | undefined; to: string | undefined };
}

export const isNumeric = ({ category }: TypeFacts): boolean =>
  category === 'integer' || category === 'decimal' || category === 'float';

export const isDated = ({ category }: TypeFacts): boolean =>
  category === 'date' || category === 'datetime' || category === 'instant';

const LONG = 2000;

/** For a database that enforces the lengths that are declared. */
export const isUnbounded = ({ category, length = Infinity, choices }: TypeFacts): boolean =>
  ['text', 'json', 'binary', 'unknown'].includes(category) && !choices && length > LONG;

export function rangeOfBits(bits: number, isUnsigned = false): [bigint, bigint] {
  const size = 2n ** BigInt(bits);
  return isUnsigned ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}

/** Whether no two rows can have the same values in these columns. */
export const areUnique = ({ constraints }: Table, columns: Column[]): boolean =>
  constraints.some(
    ({ rule, columns: own }) =>
      (rule === 'primary' || rule === 'unique') &&
      own.length > 0 &&
      own.every((column) => columns.includes(column)),
  );
