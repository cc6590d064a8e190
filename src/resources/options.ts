import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Kysely, Selectable, SelectQueryBuilder, Transaction } from 'kysely';
import type { Column, Content, FieldOptions, Words } from '../admin/index.js';
import type { Engine, EngineOptions, Renderable } from '../index.js';
import type { CompiledViews } from '../runtime.js';

type Awaitable<Value> = Value | PromiseLike<Value>;
type NameIn<Holder> = keyof Holder & string;
type RowOf<DB, Name extends keyof DB> = Selectable<DB[Name]>;

/** What a user asks to do. One of a resource's `actions` goes by its own name. */
export type Permission = 'list' | 'view' | 'create' | 'edit' | 'delete' | 'export' | (string & {});

/** What hooks and actions are given. */
export interface Work<DB, User, Row> {
  /** The transaction. Query through this, not through the application's own Kysely. */
  db: Transaction<DB>;
  user: User;
  /** Undoes everything, and shows a message, or one on each of some columns' fields. */
  refuse(errors: string | { [Name in NameIn<Row> | '']?: string | string[] }): never;
}

export interface Action<DB, User, Row> {
  /** Default: made from its name. */
  label?: string;
  /** A question to ask first. */
  confirm?: string;
  /** Runs in a transaction. A string that it gives is shown afterwards. */
  run(work: Work<DB, User, Row> & { rows: Row[] }): unknown;
}

export interface ResourceField extends Omit<FieldOptions, 'name'> {
  /** Shown, but never written. An array is read-only unless this is `false`. */
  readOnly?: boolean;
  /** Neither shown nor written. Default: whether it is named like a secret. */
  hidden?: boolean;
  /** A further check of a changed value that is not NULL. */
  schema?: StandardSchemaV1;
}

/**
 * How one table appears, and who may do what to it. `{}` is complete.
 *
 * @example
 * const Track: ResourceOptions<DB, 'Track'> = { list: ['Name', 'AlbumId'], filters: ['GenreId'] };
 */
export interface ResourceOptions<DB, Name extends keyof DB, User = unknown, Row = RowOf<DB, Name>> {
  label?: string;
  /** What one row is called. Default: `label`, or else the table's name without an English plural. */
  singular?: string;
  /** What names a row, wherever another table points to it. */
  title?: NameIn<DB[Name]> | ((row: Row) => string);
  /** The columns that identify a row of a table that has no primary key. In SQLite, `['rowid']` does. */
  key?: ReadonlyArray<NameIn<DB[Name]> | 'rowid'>;
  list?: ReadonlyArray<NameIn<DB[Name]> | Column<Row>>;
  search?: readonly NameIn<DB[Name]>[];
  filters?: readonly NameIn<DB[Name]>[];
  /** The first order, with a `-` to descend. */
  sort?: NameIn<DB[Name]> | `-${NameIn<DB[Name]>}`;
  fields?: { [Key in NameIn<DB[Name]>]?: ResourceField };
  /** Tables to edit in this one's form. Write `table.column` for one that points here twice. */
  inline?: readonly {
    [Child in NameIn<DB>]: Child | `${Child}.${NameIn<DB[Child]>}`;
  }[NameIn<DB>][];
  actions?: Record<string, Action<DB, User, Row> | Action<DB, User, Row>['run']>;
  /** `row` is absent for `list` and `create`, and when it is only asked whether to offer something. */
  can?(user: User, action: Permission, row?: Row): Awaitable<boolean | null | undefined>;
  /** Narrows the rows that exist for a user. */
  scope?(
    query: SelectQueryBuilder<DB, Name, object>,
    user: User,
  ): { toOperationNode(): { kind: 'SelectQueryNode' } };
  /** `after` is the row as it will be. What is assigned to it is saved too. */
  beforeSave?(
    work: Work<DB, User, Row> & { before: Row | undefined; after: Partial<Row> },
  ): unknown;
  /** Runs once the row and its inline rows are written. */
  afterSave?(work: Work<DB, User, Row> & { before: Row | undefined; after: Row }): unknown;
  afterDelete?(work: Work<DB, User, Row> & { before: Row }): unknown;
  /** Each is given the standard page, and gives the one to show. With `false` it has none, as suits a table that is only inline. */
  pages?:
    | false
    | {
        list?(page: Renderable, context: PageContext<User>): Awaitable<Renderable>;
        view?(page: Renderable, context: PageContext<User> & { row: Row }): Awaitable<Renderable>;
        form?(
          page: Renderable,
          context: PageContext<User> & { row: Row | undefined },
        ): Awaitable<Renderable>;
      };
}

export interface PageContext<User> {
  user: User;
  request: Request;
}

type Nobody = null | undefined | false;

/** The application's own sessions. */
export interface OwnAuth<User> {
  user(request: Request): Awaitable<User | Nobody>;
  /** Where a visitor is sent, with the page that they wanted in `next`. */
  loginUrl: string;
}

/** The built-in login form. */
export interface FormAuth<User> {
  /** The user, who is kept as JSON in the cookie, or nothing for a wrong name or password. */
  login(name: string, password: string): Awaitable<User | Nobody>;
  /** At least 16 characters. */
  secret: string;
}

export interface AdminOptions<DB, User> {
  db: Kysely<DB>;
  auth: OwnAuth<User> | FormAuth<User>;
  /** The path at which it is mounted, such as `/admin`. Default: the root. */
  base?: string;
  brand?: string;
  /** Default: `en`. */
  locale?: string;
  /** Default: `UTC`. */
  timeZone?: string;
  /** More words, or other ones, by language. */
  words?: Words;
  /** The milliseconds that a query, a hook or a whole transaction may take. Default: 15,000. */
  timeout?: number;
  /** The first page's content. Default: a list of the resources. */
  home?(context: PageContext<NoInfer<User>>): Awaitable<Content>;
  /** A rule for every table, which must agree with a resource's own `can`. */
  can?(
    user: NoInfer<User>,
    action: Permission,
    table: string,
  ): Awaitable<boolean | null | undefined>;
  /** Default: every table and view. */
  resources?: NoInfer<{ [Name in NameIn<DB>]?: ResourceOptions<DB, Name, User> }>;
  /** Your own templates, assets, helpers and logger, or a build of `admin.engine`. */
  engine?: EngineOptions & { compiled?: CompiledViews };
}

export interface Admin {
  /** Answers every request below `base`, assets too. */
  fetch(request: Request): Promise<Response>;
  engine: Engine;
}
