import { sql } from 'kysely';
import type { FieldOptions, TableQuery, Tone } from '../../admin/index.js';
import type { Dialect } from '../database/dialect.js';
import type { Cell, Column, Sql } from '../database/schema.js';
import type { ResourceField } from '../options.js';

/** A column, and what the application said of it in `fields`. */
export interface Field {
  column: Column;
  options: ResourceField;
}

/** What a kind knows of the admin that it works for. */
export interface Setting {
  dialect: Dialect;
  locale: string;
  timeZone: string;
  /** An English text in the admin's language. */
  say(text: string, details?: Record<string, string | number>): string;
}

/** A list shows values `short`, and a row's own page `exact`. */
export type Detail = 'short' | 'exact';

export type Parsed = { cell: string } | { error: string };

export type Range = NonNullable<TableQuery['ranges']>[string];

/** What a form knows when it chooses a control. */
export interface Editing {
  value: unknown;
  isRequired: boolean;
  /** Left blank, it gets a default that only the database can work out. */
  isLeftToDatabase: boolean;
}

/**
 * All that the admin does with one kind of value. A `cell` is a value as the database writes it, and is
 * never NULL. To add a kind, add a file beside this one, and a line in index.ts.
 */
export interface Kind {
  claims(field: Field): boolean;

  /** Whether it gets a control: always, only if `fields` asks for one, or never. */
  editing: 'always' | 'on request' | 'never';
  isSortable: boolean;
  /** Numbers, flags and times give nothing away, whatever their names. */
  mayBeSecret: boolean;
  /** It is plain text, which may name a row. */
  isText: boolean;
  /** Many rows share each value, so it says little about which row this is. */
  isShared: boolean;
  /** How much room a value needs: a figure's, a line, two columns of a form, or a block. */
  room(field: Field): 'figure' | 'line' | 'wide' | 'block';

  show(field: Field, cell: string, setting: Setting, detail: Detail): string;
  look?(cell: string): 'code' | { badge: Tone | undefined };
  align?: 'end';
  /** For a spreadsheet or a program to read. */
  export(field: Field, cell: string): string;

  /** The text that its control is given. */
  edit(field: Field, cell: string): string;
  control(field: Field, editing: Editing, setting: Setting): Partial<FieldOptions>;
  /** Said below the control, whatever the application's own `help` says. */
  hint?(field: Field, setting: Setting, value: unknown): string;
  /** Checks a person's text, since databases would round or cut it, or take anything. */
  parse(field: Field, text: string, setting: Setting, stored: Cell): Parsed;
  /** What an empty control stands for where NULL is not allowed, and whether that fills it in. */
  blank?(field: Field): { cell: string; isEnough: boolean } | undefined;
  /** A value for a new row, where an ORM would have made one up. */
  suggest?(field: Field, isKey: boolean): string | undefined;
  /** Whether the database stored what it was given. */
  isSame(field: Field, given: string, stored: string): boolean;

  /** A cell as a hook gets it. */
  toHook(field: Field, cell: string, setting: Setting): unknown;
  /** Mends what the driver made of a cell, before a hook gets it. */
  mend?(field: Field, value: unknown, cell: string, setting: Setting): unknown;
  /** What a hook assigned, to be written. */
  fromHook(field: Field, value: unknown, setting: Setting): string | Sql;
  /** Each form in which a `schema` may expect a value, the most likely first. */
  toSchema(field: Field, cell: string, setting: Setting): unknown[];

  /** Whether a search looks in it by default, only if the list shows it, if asked, or never. */
  searching: 'always' | 'if listed' | 'on request' | 'never';
  /** The condition that it holds a word. Without one, a word must be its whole value. */
  search(field: Field, at: Sql, word: string, setting: Setting): Sql | undefined;
  /** Its filter, if that is not a choice among its values. */
  filter?: {
    type: 'boolean' | 'number' | 'date';
    where(
      field: Field,
      at: Sql,
      asked: { choice?: string; range?: Range },
      setting: Setting,
    ): Sql[];
  };
}

export const invalid = ({ say }: Setting): Parsed => ({ error: say('This value is not valid.') });

/** A value that is shown, edited and stored as the database's own text. Each kind says where it differs. */
export const plain: Omit<Kind, 'claims'> = {
  editing: 'always',
  isSortable: true,
  mayBeSecret: false,
  isText: false,
  isShared: false,
  room: () => 'figure',
  show: (_field, cell) => cell,
  export: (_field, cell) => cell,
  edit: (_field, cell) => cell,
  control: () => ({}),
  parse: (_field, text) => ({ cell: text }),
  isSame: (_field, given, stored) => given === stored,
  toHook: ({ column }, cell, { dialect }) => dialect.values.driverValue(column, cell),
  fromHook({ column }, value) {
    if (typeof value === 'boolean') return (column.flags ?? ['0', '1'])[Number(value)] as string;
    return typeof value === 'object' ? sql`${value}` : String(value);
  },
  toSchema: (_field, cell) => [cell],
  searching: 'on request',
  search: (_field, at, word, { dialect }) => dialect.values.contains(at, word),
};
