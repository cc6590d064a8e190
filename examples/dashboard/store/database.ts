import Libsql from 'libsql';
import type { TablePage, TableQuery } from 'renderables/admin';
import { MIGRATIONS } from './migrations.js';

type Value = string | number | boolean | null | undefined;
export type Params = Record<string, Value>;

/** "rend", in the file's header, so that another program's database is never taken for ours. */
const APPLICATION_ID = 0x72656e64;

/** The parts of a query for one page of a table. */
export interface Listing {
  select: string;
  from: string;
  where: (string | false | undefined)[];
  /** What a search looks in. */
  search: string[];
  /** By column key. Each must end in a tie-breaker; `%` stands for the direction. */
  order: Record<string, string>;
  params?: Params;
  /** The number of rows, if it is known without counting them. */
  total?: number | undefined;
}

export class Database {
  /** How many statements have run. */
  queries = 0;
  readonly #db: Libsql.Database;
  readonly #statements = new Map<string, Libsql.Statement>();

  /** Opens or creates the file, and brings it up to date. `seed` runs only for a new one. */
  constructor(file: string, seed?: (database: Database) => void) {
    this.#db = new Libsql(file);
    this.#db.exec('PRAGMA busy_timeout = 5000; PRAGMA foreign_keys = ON');
    this.transaction(() => this.#migrate(seed));
    // FULL: a save that was confirmed survives a power cut too.
    this.#db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  }

  #migrate(seed: ((database: Database) => void) | undefined): void {
    const version = this.number('PRAGMA user_version');
    const isNew = this.number('SELECT count(*) FROM sqlite_master') === 0;
    if (!isNew && this.number('PRAGMA application_id') !== APPLICATION_ID) {
      throw new Error("It is another program's database.");
    }
    if (version > MIGRATIONS.length) {
      throw new Error(
        `It has version ${version}, from a newer release; this one reads up to ${MIGRATIONS.length}.`,
      );
    }
    if (version === MIGRATIONS.length) return;
    for (const migration of MIGRATIONS.slice(version)) this.#db.exec(migration);
    this.#db.exec(
      `PRAGMA user_version = ${MIGRATIONS.length}; PRAGMA application_id = ${APPLICATION_ID}`,
    );
    if (isNew) seed?.(this);
  }

  #prepare(sql: string, params: Params): [Libsql.Statement, object] {
    this.queries++;
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    this.#statements.set(sql, statement);
    // libsql takes neither booleans nor undefined, and ends a string at a NUL.
    const bound = (value: Value): unknown =>
      typeof value === 'string'
        ? value.toWellFormed().replaceAll('\0', '\ufffd')
        : typeof value === 'boolean'
          ? Number(value)
          : (value ?? null);
    const names = [...sql.matchAll(/:([a-z]\w*)/gi)].map(([, name]) => name as string);
    return [statement, Object.fromEntries(names.map((name) => [name, bound(params[name])]))];
  }

  all<Row>(sql: string, params: Params = {}): Row[] {
    const [statement, bound] = this.#prepare(sql, params);
    return statement.all(bound) as Row[];
  }

  get<Row>(sql: string, params: Params = {}): Row | undefined {
    return this.all<Row>(sql, params)[0];
  }

  number(sql: string, params: Params = {}): number {
    return Number(Object.values(this.get<object>(sql, params) ?? {})[0] ?? 0);
  }

  run(sql: string, params: Params = {}): { changes: number; id: number } {
    const [statement, bound] = this.#prepare(sql, params);
    const { changes, lastInsertRowid } = statement.run(bound);
    return { changes, id: Number(lastInsertRowid) };
  }

  /** All of the work is kept, or none. Inside another transaction it is a part of that one. */
  transaction<T>(work: () => T): T {
    return this.#db.inTransaction ? work() : this.#db.transaction(work).immediate();
  }

  list<Row>(listing: Listing, query: TableQuery): TablePage<Row> {
    const { search, sort = '', descending, offset, limit } = query;
    const matches =
      search &&
      `(${listing.search.map((column) => `${column} LIKE :search ESCAPE '\\'`).join(' OR ')})`;
    const source = `FROM ${listing.from} WHERE ${['1', ...listing.where, matches].filter(Boolean).join(' AND ')}`;
    const order = (listing.order[sort] as string).replaceAll('%', descending ? 'DESC' : 'ASC');
    const params = {
      ...listing.params,
      search: `%${search.replace(/[\\%_]/g, '\\$&')}%`,
      offset,
      limit,
    };
    return {
      rows: this.all<Row>(
        `SELECT ${listing.select} ${source} ORDER BY ${order} LIMIT :limit OFFSET :offset`,
        params,
      ),
      total:
        (search ? undefined : listing.total) ?? this.number(`SELECT count(*) ${source}`, params),
    };
  }
}

export const mapRows = <From, To>(
  { rows, total }: TablePage<From>,
  change: (row: From) => To,
): TablePage<To> => ({ rows: rows.map(change), total });
