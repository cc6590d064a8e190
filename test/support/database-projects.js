/**
 * The projects of `npm run test:databases`, each of which runs test/resources. `server` is what
 * `startServer` takes. A variant differs from an earlier project in one way, and skips the slow files.
 * `only` names the files that its difference can affect.
 */
export const DATABASE_PROJECTS = {
  // `npm test` runs the other files on SQLite, but may need nothing but Node.
  sqlite: { only: 'orms' },
  postgres: { server: 'postgres' },
  mariadb: { server: 'mariadb' },
  mysql: { server: 'mysql' },
  pgbouncer: {
    server: 'pgbouncer',
    isVariant: true,
    only: '{command,connect,failures,faults,queries,saving,schemas,verified}',
  },
  'postgres-js': { server: 'postgres', driver: 'postgres-js', isVariant: true },
  'oldest-sqlite': { isOldest: true, isVariant: true },
  'oldest-postgres': { server: 'postgres', isOldest: true, isVariant: true },
  'oldest-mariadb': {
    server: 'mariadb',
    isOldest: true,
    isVariant: true,
    only: '{closed,connect,values,verified}',
  },
  'oldest-mysql': { server: 'mysql', isOldest: true, isVariant: true },
};
