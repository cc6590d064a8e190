import { dirname, relative, resolve } from 'node:path';
import fs from 'fs-extra';
import type { Engine } from '../engine/engine.js';
import { engineOverFiles } from '../engine/files.js';
import type { EngineOptions } from '../engine/options.js';
import { expectFull, type FullEngine } from '../engine/types.js';
import { CliError, type Command, type Flags } from './command.js';
import { importModule } from './import-module.js';

const CONFIG_FILES = ['ts', 'mts', 'js', 'mjs', 'cjs'].map(
  (extension) => `renderables.config.${extension}`,
);

export const PROJECT_FLAGS: Command['flags'] = {
  config: { type: 'string' },
  views: { type: 'string', multiple: true },
  assets: { type: 'string', multiple: true },
  layout: { type: 'string' },
  previews: { type: 'string', multiple: true },
};

export const PROJECT_USAGE = `Every command finds your engine in renderables.config.ts (or .js), or through these, which come first:

  --config FILE   another configuration file
  --views DIR     where the templates are; repeat it for several folders
  --assets DIR    where the scripts and styles are; repeat it likewise
  --layout NAME   the template to wrap pages in
  --previews DIR  where to look for *.preview.ts files; default: this folder`;

export interface Project {
  readonly options: EngineOptions;
  readonly previewDirs: string[];
  /** The templates that a build follows further into other templates than it would. */
  readonly nested: string[];
  /** Whether the options are an engine's own, and not only flags. */
  readonly isConfigured: boolean;
}

/** A path as the user would type it. */
export function shown(file: string): string {
  const below = relative('.', file);
  return below.startsWith('..') ? file : below;
}

export const isFolder = (path: string): boolean =>
  fs.existsSync(path) && fs.statSync(path).isDirectory();

function folders(flag: string, given: Flags[string]): string[] | undefined {
  const dirs = given as string[] | undefined;
  const missing = dirs?.find((dir) => !isFolder(dir));
  if (missing !== undefined) throw new CliError(`${flag} ${missing} is not a folder.`);
  return dirs;
}

async function readConfig(file: string): Promise<Omit<Project, 'isConfigured'>> {
  if (!fs.existsSync(file)) throw new CliError(`${file} does not exist.`);
  const exported = Object((await importModule(file)).default);
  const {
    engine = exported,
    previews = '.',
    build = {},
  } = exported as {
    engine?: Engine;
    previews?: string | string[];
    build?: { nested?: string[] };
  };
  if (typeof Object(engine).render !== 'function') {
    throw new CliError(
      `${file} must export { engine, previews } by default, with an engine from \`createEngine\`.`,
    );
  }
  const { nested = [], ...unknown } = Object(build) as { nested?: unknown };
  if (!Array.isArray(nested) || Object.keys(unknown).length > 0)
    throw new CliError(`${file}: \`build\` must be { nested }, with a list of templates' names.`);
  const previewDirs = [previews].flat().map((dir) => resolve(dirname(file), dir));
  return {
    options: expectFull(engine).options,
    nested,
    previewDirs: folders(`${file}: previews`, previewDirs) as string[],
  };
}

export const configFile = (flags: Flags): string | undefined =>
  (flags.config as string | undefined) ?? CONFIG_FILES.find((name) => fs.existsSync(name));

export async function loadProject(flags: Flags): Promise<Project> {
  const file = configFile(flags);
  const views = folders('--views', flags.views);
  const assets = folders('--assets', flags.assets);
  if (file === undefined && views === undefined) {
    throw new CliError(
      'Say where the templates are, with --views DIR or in renderables.config.ts.',
    );
  }
  const { options, previewDirs, nested } = file
    ? await readConfig(file)
    : { options: {} as EngineOptions, previewDirs: ['.'], nested: [] };
  return {
    options: {
      ...options,
      views: views ?? options.views,
      assets: assets ? { ...options.assets, dirs: assets } : options.assets,
      layout: (flags.layout as string | undefined) ?? options.layout,
      // A command's renders must not reach the site's shared cache.
      cacheStore: undefined,
    },
    previewDirs: folders('--previews', flags.previews) ?? previewDirs,
    nested,
    isConfigured: file !== undefined,
  };
}

/** An engine for previews, where a failure that a fallback hides is often the point. */
export const quietEngine = ({ options }: Project, changes?: EngineOptions): FullEngine =>
  engineOverFiles({ ...options, logger: { error() {} }, ...changes });
