/**
 * The releases that this build must stay compatible with. To add one, add its commit.
 *
 * A test's name is the one that a failed run prints. Each name here must match a test.
 */
export const releases = [
  {
    commit: 'a78cb8c',

    /** Its tests that run a second time, with its views/admin as a user's copies. */
    kitFiles: ['test/admin/kit.test.js', 'test/browser/dashboard.test.js'],

    /** Today's tests that must pass with those copies too: fixes that need no newer template. */
    currentKitFiles: ['test/admin/kit.test.js'],

    /** Left out: they import from src/, which no user can. Today's versions follow the source. */
    internalFiles: ['test/dashboard/queries.test.js', 'test/escaping/tracking.test.js'],

    /** Tests of that commit's upkeep and not of its behaviour. Their results are ignored. */
    ignoredTests: [
      'test/docs.test.js > the API page names every export and error code',
      "test/cli/previews.test.js > the package's own previews > cover all 33 renderables of the dashboard and every component of the kit",
      // checks/previews.js does this with a test for each snapshot.
      "test/cli/previews.test.js > the package's own previews > match their snapshots, and pass the check",
    ],

    /**
     * Expectations that were wrong results: `{ reason, tests, corrections? }`. Each test must fail.
     * A test stops at its first failure, so where it checks more, give `corrections`, a list of
     * `{ file, from, to }`: with those texts replaced in the release's files, it must pass.
     */
    setAside: [],
  },
];
