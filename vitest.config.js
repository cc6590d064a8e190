import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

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

export default defineConfig({
  test: {
    projects: [
      project('unit', ['test/**/*.test.js'], ['test/{package,browser,redis,runtimes}/**']),
      project('package', ['test/package/*.test.js']),
      project('browser', ['test/browser/*.test.js']),
      project('runtimes', ['test/runtimes/*.test.js']),
      project('redis', ['test/redis/*.test.js']),
      ...['postgres', 'mariadb'].map((name) =>
        project(name, ['test/resources/*.test.js'], [], {
          globalSetup: 'test/support/database-setup.js',
        }),
      ),
    ],
  },
});
