import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { app, bundle } from '../support/app.js';
import { followExamples } from '../support/examples.js';
import { projectDir } from '../support/index.js';
import { outputOf, QUIET, tourApp } from '../support/tour.js';
import { RUNTIMES } from './binaries.js';

describe.each(Object.entries(RUNTIMES))('%s', (_, command) => {
  test("the README's examples print what it says", async () => {
    const dir = app();
    // The examples call `node`, and find this first.
    const exports = Object.entries(QUIET).map(([name, value]) => `export ${name}=${value}\n`);
    const script = `#!/bin/sh\n${exports.join('')}exec ${command.map((word) => `'${word}'`).join(' ')} "$@"\n`;
    fs.writeFileSync(join(dir, 'node_modules/.bin/node'), script, { mode: 0o755, flag: 'wx' });
    await followExamples(join(projectDir, 'README.md'), dir);
  });

  test('a built and bundled app runs from a folder with no node_modules', () => {
    const { dir, expected } = tourApp();
    const { file } = bundle(join(dir, 'built.js'), 'app.mjs', { format: 'esm', platform: 'node' });
    expect(JSON.parse(outputOf(file, command))).toEqual(expected);
  });
});
