import { basename, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { checkTemplates } from '../../check/templates.js';
import { Compiler } from '../../compiler/compiler.js';
import { generateModule, WRITTEN_BY } from '../../compiler/module.js';
import type { Template } from '../../compiler/parse/template.js';
import { FileSources } from '../../engine/files.js';
import { settingsOf } from '../../engine/options.js';
import { suggest } from '../../errors.js';
import { inlineClient } from '../../loader/assets.js';
import { packageFile } from '../../support/package-file.js';
import { assetCopies, builtAssets } from '../build-assets.js';
import { CliError, counted, expectNoArguments, type Flags } from '../command.js';
import { faultLine, faultOf } from '../previews.js';
import { loadProject } from '../project.js';

const DECLARATION = `${WRITTEN_BY}
declare const compiled: import('renderables/runtime').CompiledViews;
export default compiled;
`;

/** A file's path below a folder, with forward slashes, if it is there. */
function below(dir: string, file: string): string | undefined {
  const parts = relative(dir, file).split(sep);
  return parts[0] === '..' || isAbsolute(relative(dir, file)) ? undefined : parts.join('/');
}

/** The same on every machine, wherever the project and this package are installed. */
function fileOf({ name, file }: Template): string {
  if (file === name || !isAbsolute(file)) return file;
  const inPackage = below(fileURLToPath(packageFile('views')), file);
  return inPackage ? `renderables/views/${inPackage}` : (below('.', file) ?? name + extname(file));
}

function embedLimit(given: Flags[string] = '256'): number {
  if (/^\d+$/.test(given as string)) return Number(given) * 1024;
  throw new CliError(`--embed takes a number of kilobytes, not "${given}".`);
}

function outFile(given: Flags[string]): string {
  if (typeof given !== 'string' || !/\.m?js$/.test(given))
    throw new CliError('Name an ES module to write, as in: renderables build --out views.js');
  return given;
}

function expectOwn(file: string): void {
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  if (text === '' || text.startsWith(WRITTEN_BY)) return;
  throw new CliError(
    `${file} is not a build, and is left alone. Remove it, or choose another --out.`,
  );
}

/** A server that is watching the file never sees half of it. */
function replace(file: string, content: Uint8Array): void {
  const draft = join(file, '..', `.${basename(file)}.${process.pid}`);
  fs.outputFileSync(draft, content);
  fs.renameSync(draft, file);
}

export async function run(positionals: string[], flags: Flags): Promise<number> {
  expectNoArguments(positionals);
  const out = outFile(flags.out);
  const limit = embedLimit(flags.embed);
  const assetsOut = flags['assets-out'] as string | undefined;
  const project = await loadProject(flags);
  const sources = new FileSources(project.options);
  const compiler = new Compiler(sources.views(), settingsOf(project.options));
  const names = compiler.names();
  if (names.length === 0)
    throw new CliError(
      'There are no templates to build. They end in .hbs, .handlebars, .html or .htm.',
    );
  const nested = [...project.nested, ...((flags.nested as string[] | undefined) ?? [])];
  for (const name of nested.filter((one) => !names.includes(one)))
    throw new CliError(
      `There is no nested template "${name}". ${suggest(name, names, 'Remove it.')}`,
    );
  if (assetsOut !== undefined && !sources.assets)
    throw new CliError("--assets-out needs --assets DIR, or `assets` in the engine's options.");
  for (const path of [out, assetsOut ?? out]) {
    if (sources.assets?.roots.dirs.some((dir) => below(dir, resolve(path)) !== undefined))
      throw new CliError(`${path} is among the assets, so each build would hold the one before.`);
  }

  const files = sources.assets && builtAssets(sources.assets, limit);
  const text = generateModule(compiler, {
    version: CODE_VERSION,
    assets: files && { url: sources.catalog().base, files },
    client: inlineClient(),
    nested,
    fileOf,
  });
  const modules: [string, Uint8Array][] = [
    [out, Buffer.from(text)],
    [out.replace(/\.(m?)js$/, '.d.$1ts'), Buffer.from(DECLARATION)],
  ];
  const copies = sources.assets && assetsOut ? assetCopies(sources.assets, assetsOut) : [];
  const changed = [...copies, ...modules].filter(
    ([file, content]) => !fs.existsSync(file) || !fs.readFileSync(file).equals(content),
  );
  if (flags.check) {
    if (changed[0])
      throw new CliError(`${changed[0][0]} is out of date. Run \`renderables build\` again.`);
    console.log(`${out} is up to date.`);
    return 0;
  }

  for (const [file] of modules) expectOwn(file);
  for (const [file, content] of changed) replace(file, content);
  for (const { name, text, base64 } of assetsOut ? [] : (files ?? [])) {
    if ((text ?? base64) === undefined)
      console.error(`${name} is too large to embed. Serve it from --assets-out, or raise --embed.`);
  }
  // Such a fault fails only the renders that reach it, built or not.
  for (const error of checkTemplates(sources.views(), settingsOf(project.options), String)) {
    if (error.code === 'TEMPLATE_NOT_FOUND' || error.code === 'HELPER_NOT_FOUND')
      console.error(faultLine(faultOf(error, { file: error.file as string })));
  }
  console.log(
    `Wrote ${counted(names.length, 'template')} and ${counted(files?.length ?? 0, 'asset')} to ${out}.`,
  );
  return 0;
}
