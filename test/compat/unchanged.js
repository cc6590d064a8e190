import { dirname, join, relative, sep } from 'node:path';
import fs from 'fs-extra';

/** These belong to the build, so a release's tests get today's in any case. */
const BUILD = /^(?:dist|src|views|scripts|styles|node_modules|package\.json)(?:\/|$)/;
/** But these files of the build are made from examples, and a release's tests get the release's. */
export const PROGRAMS = new Map([
  ['dist/server.js', 'examples/dashboard'],
  ['dist/shop.js', 'examples/shop'],
]);
const QUOTED_PATH = /(?<=['"`])(?:\.\.?\/)*\w[\w./-]*(?=['"`])/g;

const pathFrom = (dir, path) => relative(dir, path).replaceAll(sep, '/');

/** The files at a path or below it, named from `dir`. */
export function listFiles(dir, name) {
  const path = join(dir, name);
  if (!fs.existsSync(path)) return [];
  const paths = fs.statSync(path).isDirectory()
    ? fs.readdirSync(path, { recursive: true }).map((each) => join(path, each))
    : [path];
  return paths.filter((each) => fs.statSync(each).isFile()).map((each) => pathFrom(dir, each));
}

/**
 * A test file and all that it may import or read. Any quoted text that is a path counts, whether
 * from the file's folder or from the project's: a false match only costs time.
 */
export function findInputs(dir, testFile) {
  const inputs = new Set([testFile]);
  for (const file of inputs) {
    if (!/\.[cm]?[jt]s$/.test(file)) continue;
    const texts = new Set(fs.readFileSync(join(dir, file), 'utf8').match(QUOTED_PATH));
    const named = [...texts]
      .flatMap((text) => [join(dir, dirname(file), text), join(dir, text)])
      .map((path) => pathFrom(dir, path))
      .map((name) => PROGRAMS.get(name) ?? name)
      .filter((name) => !name.startsWith('..') && !BUILD.test(name))
      // This word is quoted for many other reasons, and no test reads the whole folder.
      .filter((name) => name !== 'test');
    for (const input of named.flatMap((name) => listFiles(dir, name))) inputs.add(input);
  }
  return [...inputs];
}

/** Whether each of a release's files is the same today, byte for byte. */
export const areUnchanged = (releaseDir, currentDir, files) =>
  files.every(
    (file) =>
      fs.existsSync(join(currentDir, file)) &&
      fs.readFileSync(join(currentDir, file)).equals(fs.readFileSync(join(releaseDir, file))),
  );

/** The release's test files that today's suite runs as they were, with the same support and data. */
export const findUnchangedTests = (releaseDir, currentDir) =>
  listFiles(releaseDir, 'test').filter(
    (file) =>
      file.endsWith('.test.js') &&
      areUnchanged(releaseDir, currentDir, findInputs(releaseDir, file)),
  );
