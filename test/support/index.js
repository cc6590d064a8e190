import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { createEngine, RenderError } from 'renderables';
import { expect, onTestFinished } from 'vitest';

export const projectDir = fileURLToPath(new URL('../..', import.meta.url));

/** Renders one template's source. */
export function render(source, data = {}, options = {}, renderOptions = {}) {
  const engine = createEngine({ ...options, templates: { main: source, ...options.templates } });
  return engine.renderTemplate('main', data, renderOptions);
}

/** The RenderError that a promise rejects with. */
export async function failure(promise) {
  const error = await promise.then(
    (value) => expect.unreachable(`it resolved to ${JSON.stringify(value)}`),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(RenderError);
  return error;
}

export function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) fs.outputFileSync(join(dir, name), content);
  return dir;
}

/** A folder with these files, which is removed after the test. */
export function folder(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'renderables ')));
  onTestFinished(() => fs.remove(dir));
  return writeFiles(dir, files);
}

export const bin = join(projectDir, 'dist/bin.js');

export function cli(cwd, args, env = {}) {
  const options = { cwd, encoding: 'utf8', env: { ...process.env, CI: 'false', ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], options);
  return { status, stdout, stderr };
}

export const never = () => new Promise(() => {});

/** How many cases a property test tries. FUZZ_RUNS and FUZZ_SEED make a longer or different run. */
export const fuzz = (numRuns) => ({
  numRuns: numRuns * Number(process.env.FUZZ_RUNS ?? 1),
  seed: Number(process.env.FUZZ_SEED ?? 2026),
});
