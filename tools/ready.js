// Makes a clone ready to run: installs the locked packages if any is missing or stale, then builds.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function readJson(file) {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return {};
  }
}

const isInstalled = Object.entries(readJson('package-lock.json').packages).every(
  ([path, { version, optional }]) =>
    path === '' || optional || readJson(`${path}/package.json`).version === version,
);

if (!isInstalled) {
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund';
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
}
await import('./build.js');
