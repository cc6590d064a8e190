import { type CompiledQuery, type Kysely, type QueryResult, sql, type Transaction } from 'kysely';
import { ignore } from '../../support/promises.js';
import { Deadline, sleep } from './deadline.js';
import type { Dialect, Run, RunTogether } from './dialect.js';
import { markAsDatabaseError } from './errors.js';
import { openMysql } from './mysql/index.js';
import { PoolShare } from './pool-share.js';
import { openPostgres } from './postgres/index.js';
import type { Sql } from './schema.js';
import { openSqlite } from './sqlite/index.js';

/** A row as the application's own Kysely gives it. */
export type Data = Record<string, unknown>;
export type Tables = Record<string, Data>;

export interface QueryOptions {
  /** The application's plugins see the result. */
  hasPlugins?: boolean;
  /** Gives the query up early. */
  deadline?: Deadline;
}

/** What one request queries through: the pool, or the transaction that it is in. */
export interface Connection {
  query(query: Sql, options?: QueryOptions): Promise<QueryResult<Data>>;
  /** The milliseconds that a query or a hook may take. */
  readonly timeout: number;
  readonly transaction?: { kysely: Transaction<Tables>; deadline: Deadline };
}

const DIALECTS: Record<string, (run: Run, runTogether: RunTogether) => Promise<Dialect>> = {
  '"a"?': openSqlite,
  '"a"$1': openPostgres,
  '`a`?': openMysql,
};

/** Runs queries with no time limit, as at start-up. */
export const runWith =
  (kysely: Kysely<Tables>): Run =>
  async (query) =>
    (await query.execute(kysely)).rows as [];

/** Near the start, since servers keep only the start of a running query's text, but not before a hint. */
const TAG_PLACE = /^(?:select(?: count\(\*\))?(?! \/\*\+))?/;

const CANCEL_ATTEMPTS = 5;

/** The application's Kysely, with time limits, and a limit on how much of its pool is taken. */
export class Database {
  readonly bare: Kysely<Tables>;
  readonly #share: PoolShare | undefined;
  #tagPrefix: string | undefined;
  #tagCount = 0;

  private constructor(
    readonly kysely: Kysely<Tables>,
    readonly dialect: Dialect,
  ) {
    this.bare = kysely.withoutPlugins();
    if (dialect.supports.isRemote)
      this.#share = new PoolShare((use) => this.bare.getExecutor().provideConnection(use));
  }

  /** Tells the dialect by what it compiles, since drivers and bundlers give their classes any names. */
  static async open(kysely: Kysely<Tables>): Promise<Database> {
    const bare = kysely.withoutPlugins();
    const open = DIALECTS[sql`${sql.id('a')}${1}`.compile(bare).sql];
    if (!open)
      throw new TypeError('`db` must be a Kysely for SQLite, PostgreSQL, MySQL or MariaDB.');
    const runTogether: RunTogether = (work) =>
      bare.isTransaction
        ? work(runWith(bare))
        : bare.transaction().execute((inside) => work(runWith(inside)));
    return new Database(kysely, await open(runWith(bare), runTogether));
  }

  /** Queries outside a transaction. `signal` gives them up, as when the client has left. */
  connect(timeout: number, signal?: AbortSignal): Connection {
    const running = new Set<Deadline>();
    signal?.addEventListener('abort', () => {
      for (const deadline of running) deadline.expire(signal.reason);
    });
    return {
      timeout,
      query: async (query, { hasPlugins, deadline = new Deadline(timeout) } = {}) => {
        running.add(deadline);
        try {
          signal?.throwIfAborted();
          const compiled = query.compile(this.bare);
          const result = await deadline.race(this.#read(compiled, deadline));
          return hasPlugins ? await this.#transform(result, compiled) : result;
        } catch (error) {
          throw markAsDatabaseError(error);
        } finally {
          running.delete(deadline);
          deadline.clear();
        }
      },
    };
  }

  /** Waits until the admin may take one more connection. `use` calls `holding` once it has that. */
  admit<Result>(
    deadline: Deadline,
    purpose: 'read' | 'write',
    use: (holding: PoolShare['holding']) => Promise<Result>,
  ): Promise<Result> {
    const share = this.#share;
    if (!share) return use((task) => task());
    const run = () => share.all.run(deadline, () => use((task) => share.holding(task)));
    return purpose === 'write' ? share.writes.run(deadline, run) : run();
  }

  /**
   * Waits for a statement, and cancels it on the server if its time runs out. The caller keeps the
   * connection until then, so that the cancellation cannot hit a query of the application's.
   */
  async cancelling<Result>(
    statement: Promise<Result>,
    deadline: Deadline,
    cancel: (run: Run) => Promise<void> | undefined,
  ): Promise<Result> {
    let isRunning = true;
    let cancellation: Promise<void> | undefined;
    const attempt = (): Promise<void> =>
      this.bare.getExecutor().provideConnection(async (other) => {
        if (!isRunning) return;
        cancellation = cancel(
          async (query) => (await other.executeQuery(query.compile(this.bare))).rows as [],
        )?.catch(ignore);
        await cancellation;
      });
    const settled = statement.then(ignore, ignore).then(() => {
      isRunning = false;
    });
    deadline.race(settled).catch(async () => {
      // The first attempt may arrive before the statement does.
      for (let count = 0; isRunning && count < CANCEL_ATTEMPTS; count++) {
        await attempt().catch(ignore);
        await Promise.race([settled, sleep(50 * 2 ** count)]);
      }
    });
    await settled;
    await cancellation;
    return statement;
  }

  #read(compiled: CompiledQuery, deadline: Deadline): Promise<QueryResult<Data>> {
    const { cancel } = this.dialect.session;
    return this.admit(deadline, 'read', (holding) =>
      this.bare.getExecutor().provideConnection((connection) =>
        holding(() => {
          deadline.check();
          if (!cancel) return connection.executeQuery<Data>(compiled);
          this.#tagPrefix ??= crypto.randomUUID().slice(0, 8);
          const tag = `/* admin ${this.#tagPrefix}-${++this.#tagCount} */`;
          const text = compiled.sql.replace(TAG_PLACE, `$& ${tag} `);
          const statement = connection.executeQuery<Data>({ ...compiled, sql: text });
          return this.cancelling(statement, deadline, (run) => cancel(run, tag));
        }),
      ),
    );
  }

  async #transform(given: QueryResult<Data>, { queryId }: CompiledQuery) {
    let result = given;
    for (const plugin of this.kysely.getExecutor().plugins)
      result = await plugin.transformResult({ result, queryId });
    return result;
  }
}

/** The rows of a query. */
export const runOn =
  (connection: Connection): Run =>
  async (query) =>
    (await connection.query(query)).rows as [];
