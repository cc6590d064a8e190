import fs from 'fs-extra';
import { createEngine } from '../../index.js';
import { CliError, type Flags } from '../command.js';
import { loadProject } from '../project.js';
import { readTree } from '../tree.js';

export async function run([file, ...extra]: string[], flags: Flags): Promise<number> {
  if (file === undefined || extra.length > 0) {
    throw new CliError('Give one tree, as in: renderables render page.json --views views');
  }
  const { options } = await loadProject(flags);
  const layout = flags.partial ? false : (flags.layout as string | undefined);
  const html = await createEngine(options).render(await readTree(file), { layout });
  if (typeof flags.out === 'string') await fs.outputFile(flags.out, html);
  else process.stdout.write(html);
  return 0;
}
