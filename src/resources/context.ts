import type { Engine, Logger } from '../index.js';
import type { UsedForms } from './changes/once.js';
import type { RowLog } from './changes/row-log.js';
import type { Connection, Data, Database, Tables } from './database/database.js';
import type { Semaphore } from './database/pool-share.js';
import type { Table } from './database/schema.js';
import type { Setting } from './kinds/kind.js';
import type { Resource, Resources } from './model/resource.js';
import type { SchemaCache } from './model/schema-cache.js';
import type { AdminOptions } from './options.js';

/** What one admin knows, from its start on. */
export interface Site extends Setting {
  options: AdminOptions<Tables, unknown>;
  database: Database;
  schema: SchemaCache;
  engine: Engine;
  logger: Logger;
  /** Without a slash at its end. */
  base: string;
  brand: string;
  timeout: number;
  /** The names of the fields, in any form, whose input is never printed back. */
  unprintable: Set<string>;
  rowLog: RowLog;
  usedForms: UsedForms;
  /** Changes that got in each other's way take turns here. */
  retries: Semaphore;
}

/** One request. */
export interface Visit {
  site: Site;
  /** The site's, as they were when the request began. */
  resources: Resources;
  request: Request;
  url: URL;
  user: unknown;
  db: Connection;
  /** What the application's own functions have answered, while a change is being made. */
  answers?: Map<string, unknown>;
  /** What was posted, to show even if nothing else can be. */
  typed?: Data | undefined;
}

export const resourceOf = ({ resources }: Visit, table: Table): Resource =>
  resources.get(table) as Resource;

/** Whether the database's schema is no longer the one that a request works with. */
export const isOutdated = async ({ site: { schema }, db, resources }: Visit): Promise<boolean> =>
  (await schema.hasChanged(db)) || resources !== schema.resources;
