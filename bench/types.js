// How many misspellings `check --types` catches, and its time against `tsc --noEmit`.
// For another project: node bench/types.js FOLDER [--views DIR] [--project FILE] [--misses]
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { plantTypos } from './lib/typos.js';

const repository = join(import.meta.dirname, '..');
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    views: { type: 'string', multiple: true },
    project: { type: 'string' },
    misses: { type: 'boolean' },
  },
});
const [folder] = positionals;
const { views = folder ? undefined : ['views'], project, misses } = values;
process.chdir(folder ?? repository);

const { planted, missed, falseReports } = await plantTypos({ views, project });
const caught = planted - missed.length;
console.log('\n## Templates against their types\n');
console.log(
  `${caught} of ${planted} planted typos were caught (${((100 * caught) / planted).toFixed(1)}%).`,
);
console.log(`${falseReports.length} reports on the templates as they are.`);
for (const { file, line, column, reason } of [...falseReports, ...(misses ? missed : [])])
  console.log(`  ${relative('.', file)}:${line}:${column}: ${reason}`);

function seconds(args) {
  const start = performance.now();
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}`);
  return (performance.now() - start) / 1000;
}

const typescript = createRequire(join(process.cwd(), 'x')).resolve('typescript/package.json');
const flags = project ? ['--project', project] : [];
const commands = {
  'tsc --noEmit': [join(dirname(typescript), 'bin/tsc'), '--noEmit', ...flags],
  'renderables check --types': [
    join(repository, 'dist/bin.js'),
    ...['check', '--types', ...flags, ...(views ?? []).flatMap((dir) => ['--views', dir])],
  ],
};
const runs = Array.from({ length: 5 }, () => Object.values(commands).map(seconds));
console.log('\n| command | seconds, median of 5 |\n| --- | --- |');
for (const [index, name] of Object.keys(commands).entries())
  console.log(
    `| \`${name}\` | ${runs
      .map((run) => run[index])
      .sort((a, b) => a - b)[2]
      .toFixed(2)} |`,
  );
