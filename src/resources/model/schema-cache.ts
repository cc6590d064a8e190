// The resources as the schema was last read, and the ways of noticing that a migration has changed it.
import type { Logger } from '../../index.js';
import { ignore } from '../../support/promises.js';
import { markSchema, readCatalogue } from '../database/catalogue.js';
import { type Connection, type Database, runOn, runWith } from '../database/database.js';
import { within } from '../database/deadline.js';
import type { Table } from '../database/schema.js';
import { describeGaps } from './report.js';
import type { Resources } from './resource.js';

const CHECK_EVERY_MS = 60_000;
/** A migration may still hold its locks, and a page that did not need the check must not wait for those. */
const CHECK_WAIT_MS = 1000;

export class SchemaCache {
  resources: Resources = new Map();
  #mark = '';
  #checkedAt = Date.now();
  #loading: Promise<void> | undefined;
  readonly #warned = new Set<string>();

  constructor(
    readonly database: Database,
    readonly logger: Logger,
    readonly build: (tables: Table[]) => Resources,
  ) {}

  /** Reads the schema, on one connection however many ask. It rejects if the options do not fit it. */
  load(): Promise<void> {
    this.#loading ??= this.#read().finally(() => {
      this.#loading = undefined;
    });
    return this.#loading;
  }

  async hasChanged(db: Connection): Promise<boolean> {
    return (await markSchema(this.database, runOn(db))) !== this.#mark;
  }

  /** Finds the changes for which no query fails, such as a new choice of an enum. */
  async refreshIfOld(): Promise<void> {
    if (Date.now() - this.#checkedAt < CHECK_EVERY_MS) return;
    this.#checkedAt = Date.now();
    const refresh = async (): Promise<void> => {
      if (await this.hasChanged(this.database.connect(CHECK_EVERY_MS))) await this.load();
    };
    const refreshed = refresh().catch((error) => this.logger.error(error));
    await within(CHECK_WAIT_MS, refreshed).catch(ignore);
  }

  async #read(): Promise<void> {
    const { database, logger } = this;
    const mark = await markSchema(database, runWith(database.bare));
    this.resources = this.build(await readCatalogue(database));
    this.#mark = mark;
    for (const line of [...(database.dialect.warnings ?? []), ...describeGaps(this.resources)])
      if (!this.#warned.has(line) && this.#warned.add(line)) logger.warn?.(line);
  }
}
