import { dirname } from 'node:path';
import fs from 'fs-extra';
import { takeSnapshot } from '../../testing/capture.js';
import { isCi } from '../../testing/ci.js';
import { difference, readStored, writeStored } from '../../testing/stored.js';
import { CliError, expectNoArguments, type Flags } from '../command.js';
import { faultLine, faultOf, loadPreviews } from '../previews.js';
import { loadProject, quietEngine, shown } from '../project.js';

export async function run(positionals: string[], flags: Flags): Promise<number> {
  expectNoArguments(positionals);
  const { update } = flags;
  if (update && isCi())
    throw new CliError('Snapshots are never written in CI. Update them locally, and commit them.');
  const project = await loadProject(flags);
  const { examples, broken, obsolete } = await loadPreviews(project);
  if (examples.length + broken.length + obsolete.length === 0) {
    throw new CliError(
      `There are no examples in *.preview.ts files below ${project.previewDirs.join(', ')}.`,
    );
  }

  const counts = { same: 0, changed: 0, new: 0, obsolete: 0, failed: 0 };
  function report(outcome: keyof typeof counts, text: string): void {
    counts[outcome]++;
    if (outcome !== 'same') console.log(`${outcome}: ${text}`);
  }

  const engine = quietEngine(project);
  for (const { file, error } of broken) report('failed', faultLine(faultOf(error, { file })));
  for (const example of examples) {
    try {
      const { root, options } = await example.load();
      const actual = await takeSnapshot(engine, root, options);
      const stored = await readStored(example.stored);
      const diff = stored === undefined ? undefined : difference(stored, actual);
      const outcome = stored === undefined ? 'new' : diff ? 'changed' : 'same';
      if (update && outcome !== 'same') await writeStored(example.stored, actual);
      report(outcome, shown(example.stored) + (diff && !update ? `\n${diff}\n` : ''));
    } catch (error) {
      report('failed', `${example.name}: ${faultLine(faultOf(error, example))}`);
    }
  }
  for (const file of obsolete) {
    report('obsolete', shown(file));
    if (!update) continue;
    await fs.remove(file);
    if ((await fs.readdir(dirname(file))).length === 0) await fs.rmdir(dirname(file));
  }

  const differing = counts.changed + counts.new + counts.obsolete;
  const advice = update
    ? ' The files were updated.'
    : ' If that is right, run again with --update.';
  console.log(
    `${Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(', ')}.${differing > 0 ? advice : ''}`,
  );
  return counts.failed > 0 || (differing > 0 && !update) ? 1 : 0;
}
