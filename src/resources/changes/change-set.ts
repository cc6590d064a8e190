import type { Cell, Column, Reference } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import type { Errors } from '../refusal.js';
import type { Row } from '../row.js';

/** Where a change came from, such as one row of a form. Its messages go there. */
export interface Origin {
  /** A message about some columns, under the names of their fields. */
  blame(columns: Column[], message: string): Errors;
  /** The columns that a new row needs, and for which there was no field. */
  unfillable?: Column[];
}

interface Common {
  resource: Resource;
  origin?: Origin | undefined;
}

export interface Write extends Common {
  type: 'insert' | 'update';
  before: Row | undefined;
  /** Only the columns to write. */
  values: Map<Column, Cell>;
  /** Columns that it does not write, but which must turn out to hold these values. */
  expected?: Map<Column, Cell>;
  /** The change to the row that it belongs to, which comes before it and gives it its foreign key. */
  parent?: { change: Write; reference: Reference };
  /** The row as it was stored, once the change is applied. */
  after?: Row;
}

export interface Delete extends Common {
  type: 'delete';
  before: Row;
  /** `cascade` is left to the database. The user's right to it is checked when the delete is planned. */
  by: 'request' | 'admin' | 'cascade';
  /** Neighbours that share it are rows of one table, and go in one statement. */
  step: object;
  parent?: Write['parent'];
}

export type Change = Write | Delete;

/** Everything that one request writes, in order. It is checked, and then applied in one transaction. */
export type ChangeSet = Change[];

export const isWrite = (change: Change): change is Write => change.type !== 'delete';

/** A message about a change, on its fields if it has any. */
export const blame = ({ origin }: Change, columns: Column[], message: string): Errors =>
  origin?.blame(columns, message) ?? { '': [message] };
