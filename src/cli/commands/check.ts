import { checkTemplates } from '../../check/templates.js';
import { FileSources } from '../../engine/files.js';
import { settingsOf } from '../../engine/options.js';
import type { RenderError } from '../../errors.js';
import { capture } from '../../testing/capture.js';
import { CliError, counted, expectNoArguments, type Flags } from '../command.js';
import { type Fault, faultLine, faultOf, loadPreviews, type Previews } from '../previews.js';
import { loadProject, type Project, quietEngine } from '../project.js';

/** A preview of an error state fails on purpose. */
const isIntended = ({ code }: RenderError): boolean =>
  code === 'LOADER_FAILED' || code === 'TIMEOUT';

async function previewFaults(project: Project, { examples, broken }: Previews): Promise<Fault[]> {
  const faults = broken.map(({ file, error }) => faultOf(error, { file }));
  const hidden: RenderError[] = [];
  const engine = quietEngine(project, {
    strict: true,
    logger: { error: (error) => hidden.push(error as RenderError) },
  });
  for (const example of examples) {
    try {
      const { root, options } = await example.load();
      await capture(engine, root, options);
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
  if (flags.escaping) return (await import('./check-escaping.js')).run(flags);
  const project = await loadProject(flags);
  const sources = new FileSources(project.options);
  const [views, catalog] = [sources.views(), sources.catalog()];
  const names = views.names();
  if (names.length === 0)
    throw new CliError(
      'There are no templates to check. They end in .hbs, .handlebars, .html or .htm.',
    );
  const previews = await loadPreviews(project);

  const faults = [
    ...checkTemplates(views, settingsOf(project.options), (name) => catalog.url(name)).map(
      (error) => faultOf(error, { file: error.file as string }),
    ),
    ...(await previewFaults(project, previews)),
  ];
  faults.sort(
    (a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line || a.column - b.column,
  );
  const lines = new Set(faults.map(faultLine));
  for (const line of lines) console.log(line);
  console.log(
    `${counted(lines.size, 'fault')} in ${counted(names.length, 'template')} and ${counted(previews.examples.length, 'example')}.`,
  );
  return lines.size > 0 ? 1 : 0;
}
