import type { Column as TableColumn } from '../../admin/index.js';
import type { Data, Tables } from '../database/database.js';
import type { Column, Reference, Table } from '../database/schema.js';
import type { Field, Kind } from '../kinds/kind.js';
import type { Action, ResourceField, ResourceOptions } from '../options.js';

export type GivenOptions = ResourceOptions<Tables, string, unknown, Data>;
export type Options = Omit<GivenOptions, 'pages'> & {
  pages?: Exclude<GivenOptions['pages'], false>;
};

/** A column, with its kind and what the application said of it. */
export interface Attribute extends Field {
  kind: Kind;
  label: string;
  /** Its field's name. */
  field: string;
  isHidden: boolean;
  /** It is named like a secret, or points to one. */
  isSecret: boolean;
  /** It points to a hidden column, so only the title of that row may be shown. */
  isConcealed: boolean;
  /** The foreign key that it makes up alone. */
  reference: Reference | undefined;
}

/** A child table in its parent's form. */
export interface Inline {
  resource: Resource;
  reference: Reference;
  field: string;
  /** Its rows exist only as a part of their parent, and are deleted with it. */
  isPart: boolean;
}

export interface Listed {
  attribute: Attribute | undefined;
  own: TableColumn<Data> | undefined;
  /** It is a hidden column, of which only the `cell` may be seen. */
  isMasked?: boolean;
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
  /** What a row's title is made of, and what stands in where that is blank. */
  titleColumns: Column[];
  spareTitles: Column[];
  list: Listed[];
  search: Attribute[];
  filters: Attribute[];
  inlines: Inline[];
  actions: Map<string, Action<Tables, unknown, Data> & { label: string }>;
  /** The columns whose large values the application's functions have been seen to read. */
  neededColumns: Set<Column>;
}

/** What pages may show. A password's field only takes input. */
export const isShown = ({ isHidden, options }: Attribute): boolean =>
  !isHidden && options.type !== 'password';

/** What lists, searches, titles and exports may take without being told to. */
export const isOrdinary = (attribute: Attribute): boolean =>
  isShown(attribute) && !attribute.isSecret && !attribute.column.isImplicit;

export const asksForInput = ({ readOnly, hidden, type }: ResourceField): boolean =>
  !hidden && !(readOnly ?? type === undefined);

export type Resources = Map<Table, Resource>;

export const attributeOf = ({ attributes }: Pick<Resource, 'attributes'>, column: Column) =>
  attributes.find((attribute) => attribute.column === column) as Attribute;

export const attributesIn = (list: Listed[]): Attribute[] =>
  list.flatMap(({ attribute }) => attribute ?? []);

/** To search or filter by a column tells of its value. That needs `view`, unless the list shows it or the options name it. */
export const needsView = (
  { list, key, titleColumns, options }: Resource,
  use: 'search' | 'filters',
  attribute: Attribute,
): boolean =>
  !options[use] &&
  !attributesIn(list).includes(attribute) &&
  ![...key, ...titleColumns].includes(attribute.column);
