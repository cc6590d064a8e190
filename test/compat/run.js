// Tests the build against each release:
//   npm run test:compat -- [--release <commit>] [parts of test files' names]
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import fs from 'fs-extra';
import { releases } from './releases.js';
import { runTests } from './results.js';
import {
  applyCorrection,
  extract,
  obstacleTo,
  projectDir,
  stageCurrentTests,
  stageReleasedTests,
  withCopiedTemplates,
} from './stage.js';
import { areUnchanged, findUnchangedTests, listFiles } from './unchanged.js';
import { faultsIn } from './verdict.js';

const { values: flags, positionals: filters } = parseArgs({
  options: { release: { type: 'string' } },
  allowPositionals: true,
});
const isPartial = filters.length > 0;

const endsWithAny = (titles) => titles.map((title) => `${title.replace(/\W/g, '\\$&')}$`).join('|');

function stageSuites(release, releaseDir, scratch, unchanged) {
  const released = {
    dir: stageReleasedTests(releaseDir, join(scratch, 'tests')),
    include: ['test/**/*.test.js', 'checks/*.js'],
    // Packing and other runtimes are today's concern. Their programs are still tried here:
    // checks/types.js compiles the consumer, and the README and the tour run on this Node.
    exclude: ['test/{package,runtimes,compat}/**', ...release.internalFiles, ...unchanged],
    provide: { releaseDir },
  };
  const copies = release.copiedViews.flatMap((folder) => listFiles(releaseDir, folder));
  // Copies that equal today's templates would only repeat the runs without them.
  if (!isPartial && areUnchanged(releaseDir, projectDir, copies)) return [released];

  const withCopies = (dir) => withCopiedTemplates(releaseDir, release.copiedViews, dir);
  return [
    released,
    {
      dir: withCopies(stageReleasedTests(releaseDir, join(scratch, 'kit'))),
      include: release.kitFiles,
      exclude: release.internalFiles,
      label: 'with copies: ',
    },
    {
      dir: withCopies(stageCurrentTests(join(scratch, 'current'))),
      include: release.currentKitFiles,
      label: 'current, with copies: ',
    },
  ];
}

async function runRelease(release, scratch) {
  const releaseDir = extract(release.commit, join(scratch, 'release'));
  // Today's suite runs these very files against this build. A file that is asked for always runs.
  const unchanged = isPartial ? [] : findUnchangedTests(releaseDir, projectDir);
  const suites = stageSuites(release, releaseDir, scratch, unchanged);

  const run = { tests: [], corrected: [], crashes: [], isPartial, unchanged };
  const ignoredTitles = release.ignoredTests.map((name) => name.split(' > ').at(-1));
  const testNamePattern =
    ignoredTitles.length > 0 ? `^(?![^]*(?:${endsWithAny(ignoredTitles)}))` : '';
  for (const { dir, ...options } of suites) {
    const { tests, crashes } = await runTests(dir, { ...options, filters, testNamePattern });
    for (const pattern of isPartial ? [] : options.include) {
      if (!tests.some(({ file }) => file.startsWith(pattern.split('*')[0])))
        crashes.push(`No test ran in ${pattern}.`);
    }
    run.tests.push(...tests);
    run.crashes.push(...crashes);

    const testsOf = (entry) => tests.filter(({ name }) => entry.tests.includes(name));
    const entries = release.setAside.filter((entry) => testsOf(entry).length > 0);
    if (entries.length === 0) continue;
    for (const correction of entries.flatMap((entry) => entry.corrections ?? []))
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
  if (run.unchanged.length > 0)
    console.log(`${run.unchanged.length} files have not changed, and are left to today's suite.`);
  if (faults.length > 0)
    console.log('Mend a break. Only a wrong result is set aside, in test/compat/releases.js.');
  return faults.length === 0;
}

const chosen = releases.filter(({ commit }) => commit === (flags.release ?? commit));
if (chosen.length === 0) {
  const commits = releases.map(({ commit }) => commit).join(', ');
  console.error(`There is no release ${flags.release}. The releases are ${commits}.`);
  process.exit(1);
}

const outcomes = [];
for (const release of chosen) outcomes.push(await isCompatible(release));
// Vitest sets a code for any failure, those set aside included.
process.exitCode = outcomes.every(Boolean) ? 0 : 1;
