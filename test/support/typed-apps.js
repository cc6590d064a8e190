import { join } from 'node:path';
import fs from 'fs-extra';
import { expect } from 'vitest';
import { projectDir } from './index.js';

/** Each app's flags. In its files, a comment that starts with `fault:` is on every line that has one. */
export const APPS = { typed: [], express: ['--views', 'views'] };

/** The pattern of Visual Studio Code's `$tsc` problem matcher. */
export const PROBLEM =
  /^([^\s].*)[(:](\d+)[,:](\d+)(?:\):\s+|\s+-\s+)(error|warning|info)\s+TS(\d+)\s*:\s*(.*)$/;

export function filesOf(name) {
  const dir = join(projectDir, 'test/check/apps', name);
  const names = fs
    .readdirSync(dir, { recursive: true })
    .filter((file) => fs.statSync(join(dir, file)).isFile());
  return Object.fromEntries(names.map((file) => [file, fs.readFileSync(join(dir, file), 'utf8')]));
}

/** The output reports the marked lines, and no others. */
export function expectMarked(files, { stdout, stderr }) {
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, index) => {
      const [, reason] = / fault: (.*?)(?: }}| -->)?$/.exec(line) ?? [];
      return reason ? [[`${file}:${index + 1}`, [expect.stringContaining(reason)]]] : [];
    }),
  );
  const reported = {};
  for (const [, file, line, , , , reason] of stdout
    .split('\n')
    .flatMap((one) => (PROBLEM.test(one) ? [PROBLEM.exec(one)] : [])))
    reported[`${file}:${line}`] = [...(reported[`${file}:${line}`] ?? []), reason];
  expect(stderr).toBe('');
  expect(reported).toEqual(Object.fromEntries(marked));
}
