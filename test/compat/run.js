// Tests the build against each release: npm run test:compat -- [parts of test files' names]
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { releases } from './releases.js';
import { runTests } from './results.js';
import {
  applyCorrection,
  extract,
  obstacleTo,
  stageCurrentTests,
  stageReleasedTests,
  withCopiedTemplates,
} from './stage.js';
import { faultsIn } from './verdict.js';

const filters = process.argv.slice(2);

const endsWithAny = (titles) => titles.map((title) => `${title.replace(/\W/g, '\\$&')}$`).join('|');

async function runRelease(release, scratch) {
  const releaseDir = extract(release.commit, join(scratch, 'release'));
  const suites = [
    {
      dir: stageReleasedTests(releaseDir, join(scratch, 'tests')),
      include: ['test/**/*.test.js', 'checks/*.js'],
      // Packing is today's concern. checks/types.js compiles that folder's programs.
      exclude: ['test/{package,compat}/**', ...release.internalFiles],
      provide: { releaseDir },
    },
    {
      dir: withCopiedTemplates(releaseDir, stageReleasedTests(releaseDir, join(scratch, 'kit'))),
      include: release.kitFiles,
      label: 'with copies: ',
    },
    {
      dir: withCopiedTemplates(releaseDir, stageCurrentTests(join(scratch, 'current'))),
      include: release.currentKitFiles,
      label: 'current, with copies: ',
    },
  ];

  const run = { tests: [], corrected: [], crashes: [], isPartial: filters.length > 0 };
  const ignoredTitles = release.ignoredTests.map((name) => name.split(' > ').at(-1));
  const testNamePattern =
    ignoredTitles.length > 0 ? `^(?![^]*(?:${endsWithAny(ignoredTitles)}))` : '';
  for (const { dir, ...options } of suites) {
    const { tests, crashes } = await runTests(dir, { ...options, filters, testNamePattern });
    for (const pattern of run.isPartial ? [] : options.include) {
      if (!tests.some(({ file }) => file.startsWith(pattern.split('*')[0])))
        crashes.push(`No test ran in ${pattern}.`);
    }
    run.tests.push(...tests);
    run.crashes.push(...crashes);

    const testsOf = (entry) => tests.filter(({ name }) => entry.tests.includes(name));
    const entries = release.setAside.filter(
      (entry) => entry.corrections && testsOf(entry).length > 0,
    );
    if (entries.length === 0) continue;
    for (const correction of entries.flatMap((entry) => entry.corrections))
      applyCorrection(dir, correction);
    const again = entries.flatMap(testsOf);
    const second = await runTests(dir, {
      ...options,
      include: [...new Set(again.map(({ file }) => file))],
      testNamePattern: endsWithAny(again.map(({ title }) => title)),
    });
    run.corrected.push(...second.tests);
    run.crashes.push(...second.crashes);
  }
  return run;
}

async function isCompatible(release) {
  const obstacle = obstacleTo(release.commit);
  if (obstacle) {
    console.error(obstacle);
    return false;
  }
  console.log(`Running the tests of ${release.commit} against this build…`);
  const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'renderables-compat-')));
  process.once('exit', () => fs.removeSync(scratch));
  const run = await runRelease(release, scratch);
  const faults = [...run.crashes.map((crash) => `Crashes: ${crash}`), ...faultsIn(release, run)];
  if (run.tests.length === 0) faults.push('No test ran.');
  for (const fault of faults) console.error(`\n${fault.trim().replaceAll('\n', '\n    ')}`);

  const passed = run.tests.filter(({ state }) => state === 'passed').length;
  const names = release.setAside.flatMap((entry) => entry.tests);
  const setAside = run.tests.filter(({ name }) => names.includes(name)).length;
  console.log(`\n${passed} passed, ${setAside} set aside, ${faults.length} faults.`);
  if (faults.length > 0)
    console.log('Mend a break. Only a wrong result is set aside, in test/compat/releases.js.');
  return faults.length === 0;
}

const outcomes = [];
for (const release of releases) outcomes.push(await isCompatible(release));
// Vitest sets a code for any failure, those set aside included.
process.exitCode = outcomes.every(Boolean) ? 0 : 1;
