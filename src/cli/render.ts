import fs from 'fs-extra';
import { createEngine } from '../engine.js';
import { CliError, type Command } from './command.js';
import { readTree } from './tree.js';

export const render: Command = {
  usage: `renderables render <tree.json | module> --views DIR [options]
  Prints the page of a tree: a JSON file, or a module's default export.

  --views DIR     where the templates are; repeat it for several folders
  --layout NAME   the template to wrap the page in
  --partial       print the root alone, without any layout
  --out FILE      write to a file instead`,

  flags: {
    views: { type: 'string', multiple: true },
    layout: { type: 'string' },
    partial: { type: 'boolean' },
    out: { type: 'string' },
  },

  async run([file, ...extra], flags) {
    if (file === undefined || extra.length > 0) {
      throw new CliError('Give one tree, as in: renderables render page.json --views views');
    }
    const views = flags.views as string[] | undefined;
    if (views === undefined) throw new CliError('Say where the templates are, with --views DIR.');
    const missing = views.find(
      (dir) => !fs.statSync(dir, { throwIfNoEntry: false })?.isDirectory(),
    );
    if (missing !== undefined) throw new CliError(`--views ${missing} is not a folder.`);

    const layout = flags.partial ? false : (flags.layout as string | undefined);
    const html = await createEngine({ views }).render(await readTree(file), { layout });
    if (typeof flags.out === 'string') await fs.outputFile(flags.out, html);
    else process.stdout.write(html);
    return 0;
  },
};
