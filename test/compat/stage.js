// Lays out the folders in which tests run. In each, `renderables` names the new build.
import { execFileSync, spawnSync } from 'node:child_process';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import fs from 'fs-extra';
import { PROGRAMS } from './unchanged.js';

export const projectDir = fileURLToPath(new URL('../..', import.meta.url));

function copy(from, to, names) {
  for (const name of names) fs.copySync(join(from, name), join(to, name));
}

function linkPackages(dir) {
  fs.symlinkSync(join(projectDir, 'node_modules'), join(dir, 'node_modules'), 'junction');
}

/** Why a release cannot be tested here, if it cannot. */
export function obstacleTo(commit) {
  if (!fs.existsSync(join(projectDir, 'dist/index.js')))
    return 'There is no build to test. Run `npm run build` first.';
  const { status, error } = spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], {
    cwd: projectDir,
  });
  if (error) return `The released tests come from git, which could not be run: ${error.message}`;
  if (status !== 0) {
    return (
      `The released tests come from commit ${commit}, which is not in this clone. ` +
      'If the clone is shallow, run `git fetch --unshallow`.'
    );
  }
}

export function extract(commit, dir) {
  fs.ensureDirSync(dir);
  execFileSync('git', ['archive', '--output', `${dir}.tar`, commit], { cwd: projectDir });
  execFileSync('tar', ['-xf', `${dir}.tar`, '-C', dir]);
  linkPackages(dir);
  return dir;
}

function addBuild(dir) {
  const { files } = fs.readJsonSync(join(projectDir, 'package.json'));
  const shipped = files.filter((name) => !name.startsWith('!') && name !== 'docs');
  for (const name of shipped) fs.removeSync(join(dir, name));
  copy(projectDir, dir, ['package.json', ...shipped]);
}

/**
 * This support file reaches into src/ only to do what `renderables build` does, without a process.
 * Today's takes its place, so that the tests which use it can run.
 */
function replaceBuildHelper(dir) {
  const file = 'test/support/built.js';
  if (!fs.existsSync(join(dir, file))) return;
  const text = fs.readFileSync(join(projectDir, file), 'utf8');
  const source = join(projectDir, 'src/').replaceAll(sep, '/');
  fs.writeFileSync(
    join(dir, file),
    text.replaceAll('../../src/', () => source),
  );
}

/** The release's examples are programs that were written for it, so its tests start those. */
function buildPrograms(dir) {
  for (const [file, folder] of PROGRAMS) {
    const entry = join(dir, folder, 'main.ts');
    if (!fs.existsSync(entry)) continue;
    buildSync({
      entryPoints: [entry],
      outfile: join(dir, file),
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
    });
  }
}

/** The release's tests, manual and fixtures around the new build, with none of the release's code. */
export function stageReleasedTests(releaseDir, dir) {
  fs.copySync(releaseDir, dir);
  fs.removeSync(join(dir, 'src'));
  addBuild(dir);
  buildPrograms(dir);
  replaceBuildHelper(dir);
  fs.copySync(join(import.meta.dirname, 'checks'), join(dir, 'checks'));
  fs.copySync(join(releaseDir, 'views/admin'), join(dir, 'copies/admin'));
  return dir;
}

export function stageCurrentTests(dir) {
  copy(projectDir, dir, ['test', 'fixtures', 'docs', 'examples']);
  linkPackages(dir);
  addBuild(dir);
  return dir;
}

/**
 * Lays the release's templates in these folders over the build's. Every engine that a test makes then finds what
 * it would with a user's copies first in `views`.
 */
export function withCopiedTemplates(releaseDir, folders, dir) {
  copy(releaseDir, dir, folders);
  return dir;
}

export function applyCorrection(dir, { file, from, to }) {
  const path = join(dir, file);
  const files = fs.statSync(path).isDirectory()
    ? fs.readdirSync(path, { recursive: true }).map((name) => join(path, name))
    : [path];
  let isFound = false;
  for (const each of files.filter((name) => fs.statSync(name).isFile())) {
    const text = fs.readFileSync(each, 'utf8');
    const corrected = text.replaceAll(from, typeof from === 'string' ? () => to : to);
    if (corrected === text) continue;
    fs.writeFileSync(each, corrected);
    isFound = true;
  }
  if (!isFound) throw new Error(`A correction's text is not in ${file}: ${from}`);
}
