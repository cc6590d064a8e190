import { resolve } from 'node:path';
import fs from 'fs-extra';
import { isMarkedOk } from '../../check/mark.js';
import { checkTemplates } from '../../check/templates.js';
import { checkTypes, type TypesReport } from '../../check/types/check.js';
import { memo } from '../../check/types/code/memo.js';
import type { Location } from '../../check/types/code/syntax.js';
import { type CodeError, openProgram, type Program } from '../../check/types/code/typescript.js';
import { TypedProject } from '../../check/types/project.js';
import type { TypeFault } from '../../check/types/templates/findings.js';
import type { Sources } from '../../compiler/compiler.js';
import { FileSources } from '../../engine/files.js';
import { settingsOf } from '../../engine/options.js';
import { CliError, counted, type Flags } from '../command.js';
import { faultOf } from '../previews.js';
import { loadProject, type Project, shown } from '../project.js';
import { editorLine, inOrder } from './lines.js';
import { hasUnseenEngine, withOptionsInCode } from './options-in-code.js';
import { isUsersFile } from './own-files.js';
import { templatesOf } from './templates-of.js';

const CONFIG_FILES = ['tsconfig.json', 'jsconfig.json'];
const MAX_LISTED = 5;

export function configFile(given: Flags[string]): string {
  const place = (given as string | undefined) ?? '.';
  const isFile = fs.statSync(place, { throwIfNoEntry: false })?.isFile();
  const found = isFile
    ? place
    : CONFIG_FILES.map((name) => resolve(place, name)).find((file) => fs.existsSync(file));
  if (found) return resolve(found);
  throw new CliError(
    given === undefined
      ? '--types needs a tsconfig.json or jsconfig.json in this folder, or --project FILE. For JavaScript, a jsconfig.json that holds {} will do.'
      : `--project ${given} is neither a tsconfig file nor a folder that has one.`,
  );
}

const where = ({ file, line, column }: Location): string => `${shown(file)}:${line}:${column}`;

const lineOf = ({ site, ...fault }: TypeFault): string =>
  editorLine({
    ...fault,
    reason: site ? `${fault.reason} (data from ${where(site)})` : fault.reason,
  });

function printUnchecked({ unreached, unchecked }: TypesReport): void {
  const byFile = new Map<string, Set<string>>();
  for (const { file, path } of unchecked.toSorted(inOrder))
    byFile.set(file, (byFile.get(file) ?? new Set()).add(path));
  const lines = [
    ...unreached
      .filter(isUsersFile)
      .map((file) => `  ${shown(file)}: no code was found that renders it`),
    ...[...byFile]
      .filter(([file]) => isUsersFile(file))
      .map(([file, paths]) => {
        const more = paths.size > MAX_LISTED ? ` and ${paths.size - MAX_LISTED} more` : '';
        return `  ${shown(file)}: ${[...paths].slice(0, MAX_LISTED).join(', ')}${more}`;
      }),
  ];
  if (lines.length > 0)
    console.log(['Not checked, since the data is not known:', ...lines.sort()].join('\n'));
}

function printErrors(errors: readonly CodeError[], consequence: string): void {
  for (const error of errors) console.log(editorLine(error));
  console.log(
    `The code does not compile: it has ${counted(errors.length, 'error')}. ${consequence}`,
  );
}

/** The faults in the user's files, less those that a comment accepts. */
function unmarked(faults: readonly TypeFault[], views: Sources): TypeFault[] {
  const textOf = memo((file: string): string => {
    const name = views.names().find((one) => views.find(one)?.file === file);
    return name === undefined ? '' : (views.find(name)?.source ?? '');
  });
  return faults.filter(
    ({ file, line }) => isUsersFile(file) && !isMarkedOk(textOf(file), line, 'types'),
  );
}

function check(project: Project, program: Program, config: string): number {
  const fatal = [...program.errors('Config'), ...program.errors('Syntactic')];
  if (fatal.length > 0) {
    printErrors(fatal, 'No template was checked.');
    return 1;
  }
  if (program.files.length === 0)
    throw new CliError(
      `${shown(config)} includes no files. Name one that does with --project FILE.`,
    );
  const errors = program.errors('Semantic');
  if (errors.length > 0)
    printErrors(errors, 'Mend the code first, since a wrong type can hide or cause a fault.');

  const typed = new TypedProject(program, project.options);
  const options = withOptionsInCode(project.options, typed, project.isConfigured);
  const sources = new FileSources(options);
  const [views, catalog, settings] = [sources.views(), sources.catalog(), settingsOf(options)];
  const count = new FileSources(project.options).views().names().length;
  if (count === 0) throw new CliError('There are no templates to check.');

  // Not all of such an engine's helpers and partials can be found, so the absence of one proves nothing.
  const isUnseen = hasUnseenEngine(typed, project.isConfigured);
  const isSure = ({ code, reason }: { code: string; reason: string }): boolean =>
    !isUnseen ||
    !/^(?:HELPER_NOT_FOUND|TEMPLATE_NOT_FOUND)$/.test(code) ||
    reason.includes('Did you mean');
  const untyped = checkTemplates(views, settings, (name) => catalog.url(name))
    .filter(isSure)
    .map((error) => ({ code: 0, ...faultOf(error, { file: error.file as string }) }));
  const report = checkTypes(typed, templatesOf(views, settings, typed));
  const faults = [...untyped, ...unmarked(report.faults, views)];
  const lines = new Set(faults.sort(inOrder).map(lineOf));
  for (const line of lines) console.log(line);
  printUnchecked(report);
  console.log(`${counted(lines.size, 'fault')} in ${counted(count, 'template')}.`);
  return lines.size + errors.length > 0 ? 1 : 0;
}

export async function run(flags: Flags): Promise<number> {
  const config = configFile(flags.project);
  const program = await openProgram(config);
  try {
    return check(await loadProject(flags), program, config);
  } finally {
    program.close();
  }
}
