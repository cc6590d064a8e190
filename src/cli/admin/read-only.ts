import type { CompiledQuery, DatabaseConnection, Dialect, Driver, QueryResult } from 'kysely';

type Compile = (sql: string) => CompiledQuery;

class ReadOnlyConnection implements DatabaseConnection {
  readonly inner: DatabaseConnection;
  readonly #compile: Compile;
  #inTransaction = false;

  constructor(inner: DatabaseConnection, compile: Compile) {
    this.inner = inner;
    this.#compile = compile;
  }

  async begin(): Promise<void> {
    try {
      await this.#run('start transaction read only');
    } catch (error) {
      await this.end().catch(() => {});
      throw error;
    }
    this.#inTransaction = true;
  }

  /** There is nothing to commit, and a rollback also undoes what a PostgreSQL function has `set`. */
  async end(): Promise<void> {
    this.#inTransaction = false;
    // A cancellation that comes late may hit the first.
    await this.#run('rollback').catch(() => this.#run('rollback'));
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.#inTransaction) return this.inner.executeQuery(query);
    await this.begin();
    try {
      return await this.inner.executeQuery(query);
    } finally {
      // If the connection is lost, so is the transaction, and the statement's own outcome says more.
      await this.end().catch(() => {});
    }
  }

  streamQuery(): never {
    throw new Error('A read-only connection does not stream.');
  }

  #run(sql: string) {
    return this.inner.executeQuery(this.#compile(sql));
  }
}

const readOnlyDriver = (driver: Driver, compile: Compile): Driver => ({
  init: () => driver.init(),
  destroy: () => driver.destroy(),
  acquireConnection: async () => new ReadOnlyConnection(await driver.acquireConnection(), compile),
  releaseConnection: ({ inner }: ReadOnlyConnection) => driver.releaseConnection(inner),
  beginTransaction: (connection: ReadOnlyConnection) => connection.begin(),
  commitTransaction: (connection: ReadOnlyConnection) => connection.end(),
  rollbackTransaction: (connection: ReadOnlyConnection) => connection.end(),
});

/**
 * Runs every statement in a read-only transaction. A setting of the session would be cheaper, but a
 * pooler such as pgbouncer would hand it on to the application's connections.
 */
export const readOnly = (dialect: Dialect, compile: Compile): Dialect => ({
  createDriver: () => readOnlyDriver(dialect.createDriver(), compile),
  createAdapter: () => dialect.createAdapter(),
  createQueryCompiler: () => dialect.createQueryCompiler(),
  createIntrospector: (db) => dialect.createIntrospector(db),
});
