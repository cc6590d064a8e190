// Runs every benchmark, or the named ones: npm run bench -- speed scale
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join } from 'node:path';

const ALL = ['trees', 'speed', 'start', 'scale', 'http', 'dashboard'];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : ALL;

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  if (!ALL.includes(name))
    throw new Error(`There is no benchmark "${name}". Choose from: ${ALL.join(', ')}.`);
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, `${name}.js`)], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}
