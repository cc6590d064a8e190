// Runs every benchmark, or the named ones: npm run bench -- speed scale
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { RUNTIMES } from '../test/runtimes/binaries.js';

const ALL = [
  'trees',
  'components',
  'speed',
  'start',
  'scale',
  'http',
  'dashboard',
  'resources',
  'types',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : ALL;

function run(program, args, options) {
  const { status } = spawnSync(program, args, { stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function node24() {
  const [binary] = RUNTIMES['Node 24'];
  if (!existsSync(binary)) run('npm', ['run', 'pretest:runtimes'], { stdio: ['ignore', 2, 2] });
  return binary;
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  if (!ALL.includes(name))
    throw new Error(`There is no benchmark "${name}". Choose from: ${ALL.join(', ')}.`);
  const script = join(import.meta.dirname, `${name}.js`);
  run(process.execPath, [script]);
  if (name === 'trees') run(node24(), [script]);
}
