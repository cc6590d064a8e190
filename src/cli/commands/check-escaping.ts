import fs from 'fs-extra';
import { AppFiles } from '../../check/escaping/app-files.js';
import { checkEscaping } from '../../check/escaping/index.js';
import type { Kind } from '../../check/escaping/value.js';
import { Roots } from '../../loader/roots.js';
import { CliError, counted, type Flags } from '../command.js';
import { faultLine } from '../previews.js';
import { configFile, loadProject } from '../project.js';

/** What must be mended comes last, where a terminal leaves it in sight. */
const HEADINGS: [Kind, string][] = [
  ['raw', 'Unsafe in both modes:'],
  ['unsafe', 'Unsafe now, and protected by context:'],
  ['changes', 'To change first:'],
];

export async function run(flags: Flags): Promise<number> {
  const isBare = !flags.views && !configFile(flags) && fs.existsSync('views');
  const { options } = await loadProject(isBare ? { ...flags, views: ['views'] } : flags);
  const files = new AppFiles(new Roots(options.views, 'views').dirs, options.templates);
  const templates = files.names().length;
  if (templates === 0)
    throw new CliError('There are no templates to check. They end in .hbs, .handlebars or .html.');

  const findings = checkEscaping(files).sort(
    (a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line || a.column - b.column,
  );
  for (const [kind, heading] of HEADINGS) {
    const lines = findings.filter((one) => one.kind === kind).map(faultLine);
    if (lines.length > 0) console.log(`${heading}\n${lines.join('\n')}\n`);
  }
  const changes = findings.filter(({ kind }) => kind === 'changes').length;
  const among = counted(templates, 'template');
  console.log(
    changes > 0
      ? `${counted(changes, 'place')} to change in ${among}. Mark one that is right as it is with {{! escaping: ok }}.`
      : `Nothing to change in ${among}. You can set escaping: 'contextual'.`,
  );
  return changes > 0 ? 1 : 0;
}
