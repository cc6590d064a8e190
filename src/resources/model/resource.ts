import type { Column as TableColumn } from '../../admin/index.js';
import type { Column, Reference, Table } from '../database/schema.js';
import type { Action, ResourceField, ResourceOptions } from '../options.js';

/** A row as the application's own Kysely gives it. */
export type Data = Record<string, unknown>;
export type Tables = Record<string, Data>;
export type GivenOptions = ResourceOptions<Tables, string, unknown, Data>;
export type Options = Omit<GivenOptions, 'pages'> & {
  pages?: Exclude<GivenOptions['pages'], false>;
};

/** A column, with what the application said of it. */
export interface Attribute {
  column: Column;
  label: string;
  /** Its field's name. */
  field: string;
  options: ResourceField;
  isHidden: boolean;
  /** It is named like a secret, or points to one. */
  isSecret: boolean;
  /** The foreign key that it makes up alone. */
  reference: Reference | undefined;
}

/** A child table in its parent's form. */
export interface Inline {
  resource: Resource;
  reference: Reference;
  field: string;
  /** Of a pure join table, the column that points to the other side. */
  picks: Attribute | undefined;
}

export interface Listed {
  attribute: Attribute | undefined;
  own: TableColumn<Data> | undefined;
}

/** Every table has one, since others may point to it. Only those that were asked for have pages. */
export interface Resource {
  table: Table;
  hasPages: boolean;
  label: string;
  /** What one row is called. */
  singular: string;
  options: Options;
  attributes: Attribute[];
  /** Empty if its rows cannot be told apart, which makes it read-only. */
  key: Column[];
  /** What a row's title is made of. */
  titleColumns: Column[];
  list: Listed[];
  search: Attribute[];
  filters: Attribute[];
  inlines: Inline[];
  actions: Map<string, Action<Tables, unknown, Data> & { label: string }>;
  /** Whether any of the application's functions will be given a row. */
  needsData: boolean;
}

/** What pages may show. A password's field only takes input. */
export const isShown = ({ isHidden, options }: Attribute): boolean =>
  !isHidden && options.type !== 'password';

/** What lists, searches, titles and exports may take without being told to. */
export const isOrdinary = (attribute: Attribute): boolean =>
  isShown(attribute) && !attribute.isSecret;

export const asksForInput = ({ readOnly, hidden, type }: ResourceField): boolean =>
  !hidden && !(readOnly ?? type === undefined);

export const attributeOf = ({ attributes }: Resource, column: Column): Attribute =>
  attributes.find((attribute) => attribute.column === column) as Attribute;
