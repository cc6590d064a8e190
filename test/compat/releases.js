/** The tests of these previews' snapshots, with the kit's templates and with copies. */
const snapshots = (...names) =>
  ["the kit's templates", 'copied templates'].flatMap((templates) =>
    names.map((name) => `checks/previews.js > ${templates} > ${name}`),
  );

/** Corrections of a snapshot, each given as `[from, to]`. */
function inSnapshot(name, ...changes) {
  const [, folder, previews, preview] = /^(.+)\/(.+)\/(.+)$/.exec(name);
  const file = `fixtures/${folder}/__snapshots__/${previews}.preview/${preview}.html`;
  return changes.map(([from, to]) => ({ file, from, to }));
}

const selected = (value) => [`<option value="${value}">`, `<option selected value="${value}">`];

/** A field's line in the outline, and the hidden input that follows the field's element. */
const noted = (name, note) => [
  [`${name} (admin/field)`, `${name} (admin/noted-field)`],
  [
    new RegExp(`id="form-${name}"[^]*?\\n( *)</div>\\n`, 'g'),
    `$&$1<input name="_note:${name}" type="hidden" value="${JSON.stringify(note).replaceAll('"', '&quot;')}">\n`,
  ],
];

const UPKEEP = [
  'test/docs.test.js > the API page names every export and error code',
  "test/cli/previews.test.js > the package's own previews > cover all 33 renderables of the dashboard and every component of the kit",
  // checks/previews.js does this with a test for each snapshot.
  "test/cli/previews.test.js > the package's own previews > match their snapshots, and pass the check",
];

/** Audits of accessibility are slow, and test:browser makes them of the same pages. */
const DASHBOARD_AUDITS = [
  'test/browser/dashboard.test.js > every page in light at 1280 px has no serious fault, console error or sideways scroll',
  'test/browser/dashboard.test.js > every page in dark at 375 px has no serious fault, console error or sideways scroll',
];

/**
 * The releases that this build must stay compatible with. To add one, add its commit.
 *
 * A test's name is the one that a failed run prints. Each name here must match a test.
 */
export const releases = [
  {
    commit: 'a78cb8c',

    /** Its templates that a user may have copied. */
    copiedViews: ['views/admin'],

    /** Its tests that run a second time, with those copies. */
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

    /** Not run: tests of that commit's upkeep and not of its behaviour, and slow audits. */
    ignoredTests: [...UPKEEP, ...DASHBOARD_AUDITS],

    /**
     * Expectations that were wrong results: `{ reason, tests, corrections }`. Each test must fail.
     * So that it cannot fail for any other reason, it must then pass with the `corrections`, a list
     * of `{ file, from, to }` that replaces texts in the release's files.
     * `file` may be a folder, and `from` a global regular expression.
     */
    setAside: [
      {
        reason: 'SVG data was kept out of an image, where it runs no script.',
        tests: ['test/escaping/places.test.js > <img src="{{v}}"> with "data:image/svg+xml,a"'],
        corrections: [
          {
            file: 'test/escaping/places.test.js',
            from: `svg+xml,a', '<img src="about:invalid">'`,
            to: `svg+xml,a', '<img src="data:image/svg+xml,a">'`,
          },
        ],
      },
      {
        reason: 'Branches that disagreed were refused, though one escaping is safe for both.',
        tests: [
          String.raw`test/escaping/places.test.js > "a\n{{#if a}}<a href=\"{{else}}<a title=\"{{/if}}\n{{v}}\">" cannot be escaped, whatever the data`,
        ],
        corrections: [
          {
            file: 'test/escaping/places.test.js',
            from: /const error = await failure\(render\(source\)\);\n.*UNKNOWN_PLACE.*\n.*/g,
            to: String.raw`
              expect(await render(source, { a: true, v: JS })).toBe('a\n<a href="\nabout:invalid">');
              expect(await render(source, { v: '"><b>' })).toBe('a\n<a title="\n&quot;&gt;&lt;b&gt;">');`,
          },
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
        corrections: [
          ...inSnapshot('dashboard/configuration/resourcesIndex', selected('graphite')),
          ...inSnapshot('dashboard/configuration/resourcesIndexEmpty', selected('graphite')),
          ...inSnapshot(
            'dashboard/monitors/monitorEditEmpty',
            ...['graphite', 'max', '>='].map(selected),
            [
              /( *)(<select .* name="probe\.resourceId" required>)(<\/select>)/g,
              '$1$2\n$1  <option selected value></option>\n$1$3',
            ],
          ),
          ...inSnapshot('dashboard/probes/probeEditError', ...['1', 'max', '>='].map(selected)),
          ...inSnapshot('dashboard/triggers/monitorTriggerEditError', selected('email')),
        ],
      },
      {
        reason: 'An untouched form could change a password or a time. A hidden note keeps them.',
        tests: snapshots(
          'admin/form/form',
          'dashboard/silences/silenceEdit',
          'dashboard/silences/silenceEditError',
        ),
        corrections: [
          ...inSnapshot('admin/form/form', ...noted('password', { as: 'unsent' })),
          ...inSnapshot(
            'dashboard/silences/silenceEdit',
            ...noted('start', {
              as: 'time',
              zone: 'UTC',
              untouched: '17vzxi-1hm4yj1',
              stored: '2026-01-15T11:00:00.000Z',
            }),
            ...noted('end', {
              as: 'time',
              zone: 'UTC',
              untouched: 'ef6vi4-wo7gsh',
              stored: '2026-01-15T17:00:00.000Z',
            }),
          ),
          ...inSnapshot(
            'dashboard/silences/silenceEditError',
            ...noted('start', { zone: 'UTC' }),
            ...noted('end', { zone: 'UTC' }),
          ),
        ],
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
  {
    commit: '39b5d70',
    copiedViews: ['views/admin', 'views/resources'],
    kitFiles: [
      'test/admin/*.test.js',
      'test/resources/*.test.js',
      'test/browser/form-law.test.js',
      'test/browser/kit.test.js',
      'test/browser/shop.test.js',
      'test/browser/tables.test.js',
    ],
    currentKitFiles: ['test/admin/kit.test.js', 'test/admin/field-values.test.js'],
    internalFiles: [
      'test/admin/words.test.js',
      'test/build/sha256.test.js',
      'test/escaping/tracking.test.js',
      'test/layers.test.js',
      'test/resources/words.test.js',
    ],
    ignoredTests: [
      ...UPKEEP,
      ...DASHBOARD_AUDITS,
      ...['light, 1280 px, en', 'dark, 1280 px, de', 'light, 375 px, de', 'dark, 375 px, en'].map(
        (look) => `test/browser/shop.test.js > every kind of page passes axe and fits: ${look}`,
      ),
    ],
    setAside: [
      {
        reason: 'A link with an action gave the whole page to a frame that it cannot navigate.',
        tests: [
          'test/build/engine.test.js > a Turbo frame whose action is in another template gets the page',
        ],
        corrections: [
          {
            file: 'test/build/engine.test.js',
            from: '<a data-turbo-action=',
            to: '<a data-turbo-frame="f" data-turbo-action=',
          },
        ],
      },
    ],
  },
];
