// Runs the property tests with many more cases and a new seed: npm run fuzz -- [times] [seed]
import { spawnSync } from 'node:child_process';

const [times = '50', seed = String(Date.now() % 2 ** 31)] = process.argv.slice(2);
console.log(`${times} times the usual cases, with seed ${seed}`);
const args = [
  'run',
  '--project',
  'unit',
  '--testTimeout=0',
  'differential',
  'oracles',
  'tracking',
  'script-markup',
  'attributes/reader',
];
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', ...args], {
  stdio: 'inherit',
  env: { ...process.env, FUZZ_RUNS: times, FUZZ_SEED: seed },
});
process.exit(status ?? 1);
