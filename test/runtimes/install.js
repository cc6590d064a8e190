// Node's makers publish no binary on npm, so conda-forge's build comes first. The npm package `node`,
// which others make, serves a machine without micromamba: those are the devDependencies here.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

const run = (program, args) =>
  execFileSync(program, args, { cwd: import.meta.dirname, stdio: 'inherit' });
const hasMicromamba = spawnSync('micromamba', ['--version']).status === 0;

run('npm', ['ci', hasMicromamba ? '--omit=dev' : '--include=dev']);
if (hasMicromamba) {
  for (const version of [22, 24]) {
    const prefix = join(import.meta.dirname, `node_modules/node${version}`);
    const from = ['--override-channels', '--channel', 'conda-forge', `nodejs=${version}`];
    run('micromamba', ['create', '--quiet', '--yes', '--prefix', prefix, ...from]);
  }
}
