import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { test } from 'vitest';
import { cases } from './hostile/cases.js';

const script = join(import.meta.dirname, 'hostile/run.js');

test.for(cases)('the process survives %s, with %s', async ([name, expected], { expect }) => {
  const args = ['--max-old-space-size=384', script, name];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 110_000 });
  expect(JSON.parse(stdout)).toEqual([expected, expected, expected]);
});
