// `renderables` on Node, and elsewhere `renderables/runtime`, which needs a build.

import { createEngine as createDefaultEngine } from '#engine';
import { withAdmin, wordFor } from '../admin/index.js';
import { createEngine as createBuiltEngine } from '../runtime.js';
import { packageFolder } from '../support/package-file.js';
import { isZone } from '../values/time.js';
import { checkAuth, createAuth } from './auth/login.js';
import { UsedForms } from './changes/once.js';
import { RowLog } from './changes/row-log.js';
import type { Site } from './context.js';
import { Database, type Tables } from './database/database.js';
import { Semaphore } from './database/pool-share.js';
import type { Table } from './database/schema.js';
import { buildResources, type GivenResources } from './model/build.js';
import { checkOptions } from './model/check-options.js';
import type { Resources } from './model/resource.js';
import { SchemaCache } from './model/schema-cache.js';
import type { Admin, AdminOptions } from './options.js';
import { Layout } from './pages/frame.js';
import { createRouter } from './routes/router.js';
import { WORDS } from './words/index.js';

const OPTIONS: Record<keyof AdminOptions<Tables, unknown>, string> = {
  db: 'object',
  auth: 'object',
  base: 'string',
  brand: 'string',
  locale: 'string',
  timeZone: 'string',
  timeout: 'number',
  words: 'object',
  home: 'function',
  can: 'function',
  resources: 'object',
  engine: 'object',
};

function parseBase(given = ''): string {
  if (!/^(?:\/[^/?#;\\]+)*\/?$/.test(given))
    throw new TypeError(`\`base\` must be a path such as "/admin", not "${given}".`);
  return new URL(given, 'http://localhost').pathname.replace(/\/$/, '');
}

const TIMEOUT_MS = 15_000;
/** A timer takes no more. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

function createAdminEngine(
  options: Site['options'],
  site: Pick<Site, 'base' | 'brand'>,
  locals: object,
) {
  const { engine: own = {} } = options;
  const createEngine = (
    'compiled' in own ? createBuiltEngine : createDefaultEngine
  ) as typeof createDefaultEngine;
  return createEngine(
    withAdmin({
      ...own,
      layout: own.layout ?? Layout(site),
      locals: { ...own.locals, ...locals },
      views: [own.views ?? [], packageFolder('views/resources', 'resources')].flat(),
      assets: {
        url: `${site.base}/-/assets`,
        dirs: [own.assets?.dirs ?? [], packageFolder('styles/resources', 'resources')].flat(),
      },
    }),
  );
}

const passwordFields = (resources: Resources): string[] =>
  [...resources.values()]
    .flatMap(({ attributes }) => attributes)
    .filter(({ options }) => options.type === 'password')
    .map(({ field }) => field);

/** `createAdmin`, for a program that chooses its resources once it knows the tables. */
export async function openAdmin(
  options: Site['options'],
  chooseResources: (tables: Table[]) => GivenResources | undefined,
): Promise<Admin> {
  checkOptions(options, OPTIONS, 'createAdmin');
  const { db, brand = 'Admin', locale = 'en', timeZone = 'UTC', timeout = TIMEOUT_MS } = options;
  if (typeof db?.selectFrom !== 'function')
    throw new TypeError('`createAdmin` needs `db`, a Kysely.');
  checkAuth(options.auth);
  if (!(timeout > 0 && timeout <= MAX_TIMEOUT_MS))
    throw new RangeError(
      `\`timeout\` takes milliseconds from 1 to ${MAX_TIMEOUT_MS}, not ${timeout}.`,
    );
  if (!isZone(timeZone))
    throw new RangeError(`\`timeZone\` takes a name such as Europe/Berlin, not "${timeZone}".`);
  Intl.getCanonicalLocales(locale);
  const base = parseBase(options.base);
  const logger = options.engine?.logger ?? console;
  const reader = { locale, words: [WORDS, options.words ?? {}] };

  const database = await Database.open(db);
  const schema = new SchemaCache(database, logger, (tables) =>
    buildResources(tables, chooseResources(tables)),
  );
  await schema.load();

  const site: Site = {
    options,
    database,
    dialect: database.dialect,
    schema,
    engine: createAdminEngine(options, { base, brand }, { ...reader, timeZone }),
    logger,
    base,
    brand,
    locale,
    timeZone,
    timeout,
    say: (text, details) => wordFor(reader, text, details),
    unprintable: new Set(passwordFields(schema.resources)),
    rowLog: new RowLog(),
    usedForms: new UsedForms(options.engine?.cacheStore, logger, timeout),
    retries: new Semaphore(() => 1),
  };
  return { fetch: createRouter(site, await createAuth(site)), engine: site.engine };
}

/**
 * An admin for a database: lists, pages and forms for its tables, which it reads now.
 *
 * @example
 * const admin = await createAdmin({
 *   db,
 *   base: '/admin',
 *   auth: { user: (request) => findUser(request), loginUrl: '/login' },
 *   resources: { Track: { list: ['Name', 'AlbumId'], filters: ['GenreId'] }, Album: {} },
 * });
 * app.use('/admin', toListener(admin.fetch));
 */
export function createAdmin<DB, User>(given: AdminOptions<DB, User>): Promise<Admin> {
  const options = given as unknown as Site['options'];
  return openAdmin(options, () => options.resources);
}
