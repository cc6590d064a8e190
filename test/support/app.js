import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fs from 'fs-extra';
import { bin, folder, projectDir } from './index.js';

/** An app that has this package and its development dependencies installed. */
export function app(files = {}) {
  const dir = folder({ 'package.json': '{ "type": "module" }', ...files });
  const link = (from, name) => fs.ensureSymlinkSync(from, join(dir, 'node_modules', name));
  const installed = join(projectDir, 'node_modules');
  const tools = fs.readdirSync(join(installed, '.bin')).map((name) => `.bin/${name}`);
  const packages = fs.readdirSync(installed).filter((name) => !name.startsWith('.'));
  for (const name of [...packages, ...tools]) link(join(installed, name), name);
  link(projectDir, 'renderables');
  link(bin, '.bin/renderables');
  return dir;
}

/** An app's entry as one file, in a folder that holds nothing else. */
export function bundle(entry, name, options) {
  const outfile = join(folder(), name);
  const { warnings } = buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    logLevel: 'silent',
    ...options,
  });
  return { file: outfile, warnings: warnings.map(({ text }) => text) };
}
