// `renderables` on Node, and elsewhere `renderables/runtime`, which needs a build.
import { createEngine as createDefaultEngine } from '#engine';
import { withAdmin, wordFor } from '../admin/index.js';
import { createEngine as createBuiltEngine } from '../runtime.js';
import { packageFolder } from '../support/package-file.js';
import { checkAuth, createGate } from './auth/gate.js';
import { readCatalogue } from './database/catalogue.js';
import { buildResources } from './model/build.js';
import { checkOptions } from './model/names.js';
import type { Tables } from './model/resource.js';
import type { Admin, AdminOptions } from './options.js';
import { Layout } from './pages/frame.js';
import { createRouter } from './routes/router.js';
import { formatsFor } from './values/show.js';
import type { Site } from './visit.js';
import { WORDS } from './words/index.js';

const OPTIONS: Record<keyof AdminOptions<Tables, unknown>, string> = {
  db: 'object',
  auth: 'object',
  base: 'string',
  brand: 'string',
  locale: 'string',
  timeZone: 'string',
  words: 'object',
  home: 'function',
  can: 'function',
  resources: 'object',
  engine: 'object',
};

function baseOf(given = ''): string {
  if (!/^(?:\/[^/?#;\\]+)*\/?$/.test(given))
    throw new TypeError(`\`base\` must be a path such as "/admin", not "${given}".`);
  return new URL(given, 'http://localhost').pathname.replace(/\/$/, '');
}

/**
 * An admin for a database: lists, pages and forms for its tables, which it reads once, now.
 *
 * @example
 * const admin = await createAdmin({
 *   db,
 *   base: '/admin',
 *   auth: { user: (request) => userOf(request), loginUrl: '/login' },
 *   resources: { Track: { list: ['Name', 'AlbumId'], filters: ['GenreId'] }, Album: {} },
 * });
 * app.use('/admin', toListener(admin.fetch));
 */
export async function createAdmin<DB, User>(given: AdminOptions<DB, User>): Promise<Admin> {
  checkOptions(given, OPTIONS, 'createAdmin');
  const options = given as unknown as Site['options'];
  const { db, brand = 'Admin', locale = 'en', timeZone = 'UTC', engine: own = {} } = options;
  if (typeof db?.selectFrom !== 'function')
    throw new TypeError('`createAdmin` needs `db`, a Kysely.');
  checkAuth(options.auth);
  const base = baseOf(options.base);
  const formats = formatsFor(locale, timeZone);
  const { dialect, tables } = await readCatalogue(db);
  const reader = { locale, words: [WORDS, options.words ?? {}] };

  const createEngine = (
    'compiled' in own ? createBuiltEngine : createDefaultEngine
  ) as typeof createDefaultEngine;

  const site: Site = {
    options,
    dialect,
    resources: buildResources(tables, options.resources),
    logger: own.logger ?? console,
    base,
    brand,
    locale,
    timeZone,
    formats,
    say: (text, details) => wordFor(reader, text, details),
    engine: createEngine(
      withAdmin({
        ...own,
        layout: own.layout ?? Layout({ base, brand }),
        locals: { ...own.locals, ...reader, timeZone },
        views: [own.views ?? [], packageFolder('views/resources', 'resources')].flat(),
        assets: {
          url: `${base}/-/assets`,
          dirs: [own.assets?.dirs ?? [], packageFolder('styles/resources', 'resources')].flat(),
        },
      }),
    ),
  };
  return { fetch: createRouter(site, await createGate(site)), engine: site.engine };
}
