/** The tests of these previews' snapshots, with the kit's templates and with copies. */
const snapshots = (...names) =>
  ["the kit's templates", 'copied templates'].flatMap((templates) =>
    names.map((name) => `checks/previews.js > ${templates} > ${name}`),
  );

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
    currentKitFiles: [
      'test/admin/kit.test.js',
      'test/admin/field-values.test.js',
      'test/admin/ids.test.js',
      'test/admin/table-law.test.js',
      'test/browser/form-law.test.js',
    ],

    /** Left out: they import from src/, which no user can. Today's versions follow the source. */
    internalFiles: ['test/dashboard/queries.test.js', 'test/escaping/tracking.test.js'],

    /** Tests of that commit's upkeep and not of its behaviour. They are not run. */
    ignoredTests: [
      'test/docs.test.js > the API page names every export and error code',
      "test/cli/previews.test.js > the package's own previews > cover all 33 renderables of the dashboard and every component of the kit",
      // checks/previews.js does this with a test for each snapshot.
      "test/cli/previews.test.js > the package's own previews > match their snapshots, and pass the check",
      // Slow audits of accessibility, which test:browser makes of the same pages.
      'test/browser/dashboard.test.js > every page in light at 1280 px has no serious fault, console error or sideways scroll',
      'test/browser/dashboard.test.js > every page in dark at 375 px has no serious fault, console error or sideways scroll',
    ],

    /**
     * Expectations that were wrong results: `{ reason, tests, corrections? }`. Each test must fail.
     * A test stops at its first failure, so where it checks more, give `corrections`, a list of
     * `{ file, from, to }`: with those texts replaced in the release's files, it must pass.
     * `file` may be a folder, and `from` a global regular expression.
     */
    setAside: [
      {
        reason: 'SVG data was kept out of an image, where it runs no script.',
        tests: ['test/escaping/places.test.js > <img src="{{v}}"> with "data:image/svg+xml,a"'],
      },
      {
        reason: 'Branches that disagreed were refused, though one escaping is safe for both.',
        tests: [
          String.raw`test/escaping/places.test.js > "a\n{{#if a}}<a href=\"{{else}}<a title=\"{{/if}}\n{{v}}\">" cannot be escaped, whatever the data`,
        ],
      },
      {
        reason:
          'A page without the frame lost its head, where Turbo looks for turbo-visit-control.',
        tests: ['test/http/respond.test.js > {"Turbo-Frame":"\\"><b>"}'],
        corrections: [
          { file: 'test/http/respond.test.js', from: `<b>' }, ROOT]`, to: `<b>' }, PAGE]` },
        ],
      },
      {
        reason: 'Different texts could give one id, so Confirm could delete the wrong record.',
        tests: snapshots('admin/widgets/confirmAwkward'),
        corrections: [{ file: 'fixtures/admin', from: 'a_32b-_34', to: 'a_020_b-_022_' }],
      },
      {
        reason:
          'A select with no value sent its first option. It is blank, unless given a default.',
        tests: snapshots(
          'dashboard/configuration/resourcesIndex',
          'dashboard/configuration/resourcesIndexEmpty',
          'dashboard/monitors/monitorEditEmpty',
          'dashboard/probes/probeEditError',
          'dashboard/triggers/monitorTriggerEditError',
        ),
      },
      {
        reason: 'An untouched form could change a password or a time. A hidden note keeps them.',
        tests: snapshots(
          'admin/form/form',
          'dashboard/silences/silenceEdit',
          'dashboard/silences/silenceEditError',
        ),
      },
      {
        reason:
          'Number fields ignored the locale. These pages have the same HTML, but their outlines name the template that follows it.',
        tests: snapshots(
          'dashboard/labels/labelEdit',
          'dashboard/monitors/monitorEdit',
          'dashboard/monitors/monitorEditAwkward',
          'dashboard/monitors/monitorEditError',
          'dashboard/probes/probeEditGraphite',
          'dashboard/probes/probeEditHttp',
          'dashboard/triggers/labelTriggerEdit',
          'dashboard/triggers/labelTriggersEdit',
          'dashboard/triggers/monitorTriggerEdit',
          'dashboard/triggers/monitorTriggersEdit',
        ),
        corrections: [
          {
            file: 'fixtures/dashboard',
            from: /\b(amount|warning|error|critical|status) \(admin\/field\)/g,
            to: '$1 (admin/noted-field)',
          },
        ],
      },
    ],
  },
];
