import { type CompiledQuery, type DatabaseConnection, Kysely, type QueryResult } from 'kysely';
import { ignore } from '../../support/promises.js';
import { type Connection, type Data, type Database, runOn, type Tables } from './database.js';
import { Deadline, sleep, within } from './deadline.js';
import type { OpenTransaction, Run } from './dialect.js';
import { markAsDatabaseError, UnknownOutcome } from './errors.js';

/** How long a ROLLBACK or a COMMIT is waited for once the time is up. */
const GRACE_MS = 1000;
const INQUIRY_MS = 2000;

/** Any other statement may end a transaction, as `truncate` does in MySQL. */
const STAYS_INSIDE = /^\s*\(*(?:select|insert|update|delete|with)\b/i;

/** A Kysely like the application's, whose every statement goes to one connection. */
function kyselyOn(model: Kysely<Tables>, connection: DatabaseConnection): Kysely<Tables> {
  const executor = model.getExecutor();
  const nothing = async (): Promise<void> => {};
  return new Kysely({
    plugins: [...executor.plugins],
    dialect: {
      createAdapter: () => executor.adapter,
      createQueryCompiler: () => executor,
      createIntrospector: (db) => Reflect.construct(model.introspection.constructor, [db]),
      createDriver: () => ({
        acquireConnection: async () => connection,
        init: nothing,
        beginTransaction: nothing,
        commitTransaction: nothing,
        rollbackTransaction: nothing,
        releaseConnection: nothing,
        destroy: nothing,
      }),
    },
  });
}

/**
 * Stands between a transaction and all that use it. Once the transaction has been lost or its time is
 * up, no statement gets through, even if a hook has caught the error that said so.
 */
class Guard implements DatabaseConnection {
  /** Why the transaction cannot be committed. */
  failure: unknown;
  /** Settles when its last statement has ended, and no cancellation is on its way. */
  idle: Promise<void> | undefined;

  constructor(
    readonly database: Database,
    readonly outer: Kysely<Tables>,
    readonly open: OpenTransaction,
    readonly deadline: Deadline,
  ) {}

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    this.#check();
    let result: QueryResult<Row>;
    try {
      result = await this.#wait(this.outer.executeQuery(query as CompiledQuery<Row>));
    } catch (error) {
      markAsDatabaseError(error);
      if (this.deadline.reason !== undefined || !(await this.#isOpen())) this.failure = error;
      throw error;
    }
    if (!STAYS_INSIDE.test(query.sql) && !(await this.#isOpen()))
      this.failure = new UnknownOutcome(`This statement ended the transaction: ${query.sql}`);
    if (this.failure !== undefined) throw this.failure;
    return result;
  }

  async *streamQuery<Row>(query: CompiledQuery, size = 100): AsyncGenerator<QueryResult<Row>> {
    this.#check();
    yield* this.outer.getExecutor().stream(query as CompiledQuery<Row>, size);
  }

  /** The last check before COMMIT. */
  async finish(): Promise<void> {
    this.#check();
    await this.open.finish();
  }

  #wait<Result>(statement: Promise<Result>): Promise<Result> {
    const { database, deadline, open } = this;
    if (!open.cancel) return deadline.race(statement);
    const settled = database.cancelling(statement, deadline, open.cancel);
    this.idle = settled.then(ignore, ignore);
    return deadline.race(settled);
  }

  #check(): void {
    if (this.failure !== undefined) throw this.failure;
    this.deadline.check();
  }

  #isOpen(): Promise<boolean> {
    return this.deadline.race(this.open.isOpen()).catch(() => false);
  }
}

/** Asks the database whether a COMMIT whose answer was lost took effect. */
async function inquire(database: Database, open: OpenTransaction): Promise<boolean | undefined> {
  for (const end = performance.now() + INQUIRY_MS; open.wasCommitted && performance.now() < end; ) {
    const answer = await open.wasCommitted(runOn(database.connect(INQUIRY_MS))).catch(ignore);
    if (answer !== undefined) return answer;
    await sleep(100);
  }
  return undefined;
}

/**
 * Runs some work in a transaction, within a time limit. If this rejects, nothing was written, unless
 * the error is an `UnknownOutcome`.
 */
export async function inTransaction<Result>(
  database: Database,
  timeout: number,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const { kysely, bare, dialect } = database;
  const deadline = new Deadline(timeout);
  let failure: unknown;
  let committing: { open: OpenTransaction; result: Result } | undefined;

  async function inside(outer: Kysely<Tables>): Promise<void> {
    const run: Run = async (query) => {
      const { rows } = await deadline.race(query.execute(outer)).catch((error) => {
        throw markAsDatabaseError(error);
      });
      return rows as [];
    };
    let guard: Guard | undefined;
    try {
      deadline.check();
      const open = await dialect.session.begin(run, timeout);
      guard = new Guard(database, outer, open, deadline);
      const result = await kyselyOn(kysely, guard)
        .transaction()
        .execute((inner) => {
          const plain = inner.withoutPlugins();
          return work({
            timeout,
            transaction: { kysely: inner, deadline },
            query: (query, { hasPlugins } = {}) =>
              (hasPlugins ? inner : plain).executeQuery(query.compile(bare) as CompiledQuery<Data>),
          });
        });
      await guard.finish();
      committing = { open, result };
    } catch (error) {
      // Kysely would report a ROLLBACK's own failure in its place.
      failure = guard?.failure ?? error;
      await guard?.idle;
      throw failure;
    } finally {
      if (guard) guard.failure ??= new Error('The transaction of this hook or action has ended.');
    }
  }

  const { isolation } = dialect.session;
  const builder = isolation ? bare.transaction().setIsolationLevel(isolation) : bare.transaction();
  const ended = database.admit(deadline, 'write', (holding) =>
    builder.execute((outer) => holding(() => inside(outer))),
  );
  try {
    await deadline.race(ended).catch(() => within(GRACE_MS, ended));
  } catch (thrown) {
    const error = failure ?? markAsDatabaseError(deadline.reason ?? thrown);
    if (!committing || !dialect.supports.isRemote) throw error;
    const wasCommitted = await inquire(database, committing.open);
    if (wasCommitted === false) throw error;
    if (!wasCommitted) throw new UnknownOutcome('The answer to COMMIT was lost.', { cause: error });
  } finally {
    deadline.clear();
  }
  return (committing as { result: Result }).result;
}
