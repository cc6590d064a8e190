import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import fs from 'fs-extra';
import { expect } from 'vitest';
import { app } from './app.js';
import { cli, projectDir } from './index.js';

/** What a script prints, when run in its own folder by a program with its arguments. */
export function outputOf(file, [program, ...args] = [process.execPath]) {
  const options = { cwd: dirname(file), encoding: 'utf8', env: { ...process.env, ...QUIET } };
  const { stdout, stderr, status } = spawnSync(program, [...args, file], options);
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  return stdout;
}

/** Keeps Deno and Bun from calling home. */
export const QUIET = { NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

/** A copy of one of the project's folders as an app, with its views built. */
export function builtApp(path) {
  const dir = app();
  fs.copySync(join(projectDir, path), dir);
  expect(cli(dir, ['build', '--out', 'views.js'])).toMatchObject({ status: 0, stderr: '' });
  return dir;
}

/** The app that tours the package, and what it sees without a build. */
export function tourApp() {
  const dir = builtApp('test/build/app');
  return { dir, expected: JSON.parse(outputOf(join(dir, 'unbuilt.js'))) };
}
