import { extname, join, relative, resolve, sep } from 'node:path';
import type { Engine } from '../engine/engine.js';
import { engineOverFiles } from '../engine/files.js';
import type { EngineOptions } from '../engine/options.js';
import type { Helper } from '../runtime/helper-types.js';

type PartialsDir = string | { dir: string; namespace?: string };

/** The options of express-handlebars that concern templates, and some of the engine's. */
export interface ViewEngineOptions
  extends Pick<EngineOptions, 'helpers' | 'escaping' | 'strict' | 'assets' | 'logger'> {
  /** Default: `main`. */
  defaultLayout?: string | false | null;
  /** Default: `layouts` in the views folder. */
  layoutsDir?: string;
  /** Default: `partials` in the views folder. */
  partialsDir?: PartialsDir | PartialsDir[];
  /** The extension of layouts and partials. Default: that of the view. */
  extname?: string;
  /** The Handlebars whose registered helpers and partials to use. Default: the `handlebars` package. */
  handlebars?: { helpers: object; partials: object };
  compilerOptions?: { strict?: boolean };
}

type Data = Record<string, unknown>;
type ViewEngine = (
  file: string,
  data: object,
  done: (error: unknown, html?: string) => void,
) => void;

const COMPILED_IN = [
  'if',
  'unless',
  'each',
  'with',
  'lookup',
  'log',
  'helperMissing',
  'blockHelperMissing',
];

/** Keeps the line numbers of errors right while dropping the space around a template, as express-handlebars does. */
const trim = (source: string): string =>
  source.trimEnd().replace(/^\s+/, (space) => `{{!${space}~}}`);

async function build(
  options: ViewEngineOptions,
  root: string,
  extension: string,
  dev: boolean,
): Promise<Engine> {
  const {
    layoutsDir = join(root, 'layouts'),
    partialsDir = join(root, 'partials'),
    escaping,
    assets,
    logger,
  } = options;
  const registry = options.handlebars ?? (await import('handlebars')).default;
  const helpers = Object.entries(registry.helpers).filter(([name]) => !COMPILED_IN.includes(name));
  const partials = Object.entries(registry.partials).filter(
    ([, source]) => typeof source === 'string',
  );
  const engineOptions: EngineOptions = {
    views: [
      { dir: root, prefix: '@views' },
      { dir: layoutsDir, prefix: '@layouts' },
      // In express-handlebars the last folder wins.
      ...[partialsDir]
        .flat()
        .map((dir) => (typeof dir === 'string' ? dir : { dir: dir.dir, prefix: dir.namespace }))
        .reverse(),
    ],
    templates: Object.fromEntries(partials),
    helpers: { ...(Object.fromEntries(helpers) as Record<string, Helper>), ...options.helpers },
    strict: options.strict ?? options.compilerOptions?.strict,
    escaping,
    assets,
    logger,
    dev,
  };
  const extensions = [extension, options.extname?.replace(/^\.?/, '.') ?? extension];
  return engineOverFiles(engineOptions, { extensions, prepare: trim });
}

/** Data can only choose among the app's layouts, or none. Any other `layout` is ordinary data. */
function layoutFor(built: Engine, data: Data, fallback: string | false | null): string | false {
  const nameOf = (given: string): string =>
    `@layouts/${given.replace(/\.(?:hbs|handlebars|html)$/, '')}`;
  const { layout } = data;
  if ('layout' in data && !layout) return false;
  if (typeof layout === 'string' && built.hasTemplate(nameOf(layout))) return nameOf(layout);
  return fallback ? nameOf(fallback) : false;
}

/**
 * An Express view engine for apps that were written for express-handlebars.
 *
 * @example
 * import { engine } from 'renderables/express'; // was: from 'express-handlebars'
 * app.engine('handlebars', engine());
 */
export function engine(options: ViewEngineOptions = {}): ViewEngine {
  const engines = new Map<string, Promise<Engine>>();
  const { defaultLayout = 'main' } = options;

  async function render(roots: string[], file: string, data: Data): Promise<string> {
    const root = roots.map((dir) => resolve(dir)).find((dir) => file.startsWith(dir + sep));
    if (root === undefined) throw new Error(`The view ${file} is outside the app's views folders.`);
    const extension = extname(file);
    const dev = data.cache !== true;
    const key = `${dev}${extension}${root}`;
    if (!engines.has(key)) engines.set(key, build(options, root, extension, dev));
    const built = (await engines.get(key)) as Engine;
    const name = `@views/${relative(root, file).slice(0, -extension.length).replaceAll(sep, '/')}`;
    const locals = data._locals as Data | undefined;
    const html = await built.renderTemplate(name, data, {
      layout: layoutFor(built, data, defaultLayout),
      locals,
    });
    return html.trim();
  }

  // Express calls this as a method of its View, whose `root`, unlike `settings`, no data can replace.
  return function (this: { root: string | string[] }, file, data, done) {
    render([this.root].flat(), file, data as Data).then((html) => done(null, html), done);
  };
}
