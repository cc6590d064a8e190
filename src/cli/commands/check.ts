import { WatchedSources } from '../../check/rendered.js';
import { checkTemplates } from '../../check/templates.js';
import { FileSources } from '../../engine/files.js';
import { engineOver } from '../../engine/methods.js';
import { settingsOf } from '../../engine/options.js';
import type { RenderError } from '../../errors.js';
import { capture } from '../../testing/capture.js';
import { printUnrendered } from '../check/unrendered.js';
import { CliError, counted, expectNoArguments, type Flags } from '../command.js';
import { type Fault, faultLine, faultOf, loadPreviews, type Previews } from '../previews.js';
import { loadProject, type Project } from '../project.js';

/** A preview of an error state fails on purpose. */
const isIntended = ({ code }: RenderError): boolean =>
  code === 'LOADER_FAILED' || code === 'TIMEOUT';

async function previewFaults(
  project: Project,
  { examples, broken }: Previews,
  rendered: Set<string>,
): Promise<Fault[]> {
  const faults = broken.map(({ file, error }) => faultOf(error, { file }));
  const hidden: RenderError[] = [];
  const logger = { error: (error: unknown) => hidden.push(error as RenderError) };
  const options = { ...project.options, strict: true, logger };
  const engine = engineOver(new WatchedSources(options, rendered), options);
  for (const example of examples) {
    try {
      const { root, options: own } = await example.load();
      await capture(engine, root, own);
    } catch (error) {
      faults.push(faultOf(error, example));
    }
    faults.push(
      ...hidden
        .splice(0)
        .filter((error) => !isIntended(error))
        .map((error) => faultOf(error, example)),
    );
  }
  return faults;
}

export async function run(positionals: string[], flags: Flags): Promise<number> {
  expectNoArguments(positionals);
  if (flags.watch) return (await import('../check/watch.js')).watch(flags);
  if (flags.escaping && flags.types)
    throw new CliError('Run --types and --escaping one at a time.');
  if (flags.escaping) return (await import('./check-escaping.js')).run(flags);
  if (flags.types) return (await import('../check/types.js')).run(flags);
  if (flags.project !== undefined) throw new CliError('--project goes with --types.');
  const project = await loadProject(flags);
  const sources = new FileSources(project.options);
  const [views, catalog] = [sources.views(), sources.catalog()];
  const names = views.names();
  if (names.length === 0)
    throw new CliError(
      'There are no templates to check. They end in .hbs, .handlebars, .html or .htm.',
    );
  const previews = await loadPreviews(project);
  const rendered = new Set<string>();

  const faults = [
    ...checkTemplates(views, settingsOf(project.options), (name) => catalog.url(name)).map(
      (error) => faultOf(error, { file: error.file as string }),
    ),
    ...(await previewFaults(project, previews, rendered)),
  ];
  faults.sort(
    (a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line || a.column - b.column,
  );
  const lines = new Set(faults.map(faultLine));
  for (const line of lines) console.log(line);
  console.log(
    `${counted(lines.size, 'fault')} in ${counted(names.length, 'template')} and ${counted(previews.examples.length, 'example')}.`,
  );
  // A preview that fails stops early, so with faults the list would be too long.
  if (lines.size === 0 && previews.examples.length > 0)
    printUnrendered(views, settingsOf(project.options), rendered);
  return lines.size > 0 ? 1 : 0;
}
