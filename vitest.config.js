import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { DATABASE_PROJECTS } from './test/support/database-projects.js';

const dist = fileURLToPath(new URL('dist/', import.meta.url));

const project = (name, include, exclude = [], more = {}) => ({
  test: {
    ...more,
    name,
    include,
    exclude,
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Tests import the built package by its own name, and Node loads it as it would for a user.
    server: { deps: { external: [new RegExp(dist.replace(/\W/g, '\\$&'))] } },
  },
});

const useOldest = `--import=${new URL('test/support/database-oldest.js', import.meta.url)}`;

function databaseProject([name, { server, driver = '', isOldest, isVariant, only = '*' }]) {
  const skipped = isVariant ? 'types,words,model,orms,routes' : 'types,words';
  return project(name, [`test/resources/${only}.test.js`], [`**/{${skipped}}.test.js`], {
    ...(server && { globalSetup: 'test/support/database-setup.js' }),
    env: { TEST_DRIVER: driver, ...(isOldest && { NODE_OPTIONS: useOldest }) },
    // Vite resolves what tests import, and Node what the package imports.
    ...(isOldest && {
      alias: [{ find: /^(kysely|pg|mysql2)$/, replacement: '$1-oldest' }],
      execArgv: [useOldest],
    }),
  });
}

export default defineConfig({
  test: {
    projects: [
      project(
        'unit',
        ['test/**/*.test.js'],
        ['test/{package,browser,redis,runtimes}/**', 'test/resources/orms.test.js'],
      ),
      project('package', ['test/package/*.test.js']),
      project('browser', ['test/browser/*.test.js']),
      project('runtimes', ['test/runtimes/*.test.js']),
      project('redis', ['test/redis/*.test.js']),
      ...Object.entries(DATABASE_PROJECTS).map(databaseProject),
    ],
  },
});
