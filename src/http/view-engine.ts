import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import type { Engine } from '../engine/engine.js';
import { engineOverFiles } from '../engine/files.js';
import type { EngineOptions } from '../engine/options.js';
import { isBelow, viewsInData, viewsOfCaller } from '../express-handlebars/folders.js';
import { warningsOnce } from '../express-handlebars/warnings.js';
import type { Helper } from '../runtime/helper-types.js';
import { isSafeName } from '../support/safe-names.js';
import { ignoredInData, ignoredOptions, ignoredWarning } from './view-engine-ignored.js';

type PartialsDir = string | { dir: string; namespace?: string };

/** The options of express-handlebars that concern templates, and some of the engine's. */
export interface ViewEngineOptions
  extends Pick<
    EngineOptions,
    'helpers' | 'escaping' | 'urlSchemes' | 'strict' | 'assets' | 'logger'
  > {
  /** A name or a path. Default: `main`. */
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

/** An engine over one views folder, and how it names layouts. */
interface Built {
  readonly engine: Engine;
  readonly layoutsDir: string;
  readonly extensions: string[];
  readonly defaultLayout: string | false;
}

/** The name of a layout that is given by its name or its path, if it lies below `dir`. */
function layoutName(
  prefix: string,
  dir: string,
  given: string,
  extensions: string[],
): string | undefined {
  const file = resolve(dir, given);
  if (!isBelow(dir, file)) return undefined;
  const ending = [...extensions, '.hbs', '.handlebars', '.html'].find((one) => file.endsWith(one));
  const path = relative(dir, ending ? file.slice(0, -ending.length) : file);
  return `${prefix}/${path.replaceAll(sep, '/')}`;
}

async function build(
  options: ViewEngineOptions,
  root: string,
  extension: string,
  dev: boolean,
  warn: (option: string) => void,
): Promise<Built> {
  const {
    layoutsDir = join(root, 'layouts'),
    partialsDir = join(root, 'partials'),
    defaultLayout = 'main',
    escaping,
    urlSchemes,
    assets,
    logger,
  } = options;
  const registry = options.handlebars ?? (await import('handlebars')).default;
  const helpers = Object.entries(registry.helpers).filter(([name]) => !COMPILED_IN.includes(name));
  const partials = Object.entries(registry.partials).filter(([name, source]) => {
    if (typeof source !== 'string') warn(`the compiled partial "${name}"`);
    return typeof source === 'string';
  });
  const extensions = [extension, options.extname?.replace(/^\.?/, '.') ?? extension];
  // Configuration is trusted, so the default layout may lie anywhere.
  const defaultFile = resolve(layoutsDir, defaultLayout || '.');
  const defaultDir = dirname(defaultFile);
  const engineOptions: EngineOptions = {
    views: [
      { dir: root, prefix: '@views' },
      { dir: layoutsDir, prefix: '@layouts' },
      ...(defaultLayout && !isBelow(layoutsDir, defaultFile)
        ? [{ dir: defaultDir, prefix: '@default' }]
        : []),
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
    urlSchemes,
    assets,
    logger,
    dev,
  };
  const defaultName =
    defaultLayout &&
    (layoutName('@layouts', layoutsDir, defaultLayout, extensions) ??
      layoutName('@default', defaultDir, basename(defaultFile), extensions));
  return {
    engine: engineOverFiles(engineOptions, { extensions, prepare: trim }),
    layoutsDir,
    extensions,
    defaultLayout: defaultName || false,
  };
}

/** Data can only choose among the app's layouts, or none. Any other `layout` is ordinary data. */
function layoutFor(built: Built, data: Data, warn: (option: string) => void): string | false {
  const { layout } = data;
  if ('layout' in data && !layout) return false;
  if (typeof layout !== 'string') return built.defaultLayout;
  const name = layoutName('@layouts', built.layoutsDir, layout, built.extensions);
  if (name && isSafeName(name) && built.engine.hasTemplate(name)) return name;
  warn('a `layout` that names no file in the layouts folder');
  return built.defaultLayout;
}

/**
 * An Express view engine that escapes by context, and has the built-in helpers. It takes the commonest
 * options of express-handlebars; `renderables/express-handlebars` takes them all.
 *
 * @example
 * app.engine('handlebars', engine({ defaultLayout: 'site' }));
 */
export function engine(options: ViewEngineOptions = {}): ViewEngine {
  const engines = new Map<string, Promise<Built>>();
  const warnOnce = warningsOnce(options.logger);
  const warn = (option: string): void => warnOnce(ignoredWarning(option));
  for (const option of ignoredOptions(options)) warn(option);
  let lastViews: string | string[] = [];

  async function render(roots: string[], file: string, data: Data): Promise<string> {
    const root = roots.map((dir) => resolve(dir)).find((dir) => file.startsWith(dir + sep));
    if (root === undefined) throw new Error(`The view ${file} is outside the app's views folders.`);
    for (const option of ignoredInData(data)) warn(option);
    const extension = extname(file);
    const dev = data.cache !== true;
    const key = `${dev}${extension}${root}`;
    if (!engines.has(key)) engines.set(key, build(options, root, extension, dev, warn));
    const built = (await engines.get(key)) as Built;
    const name = `@views/${relative(root, file).slice(0, -extension.length).replaceAll(sep, '/')}`;
    const locals = data._locals as Data | undefined;
    const html = await built.engine.renderTemplate(name, data, {
      layout: layoutFor(built, data, warn),
      locals,
    });
    return html.trim();
  }

  return function (this: unknown, file, data, done) {
    lastViews = viewsOfCaller(this) ?? viewsInData(data as Data) ?? lastViews;
    render([lastViews].flat(), file, data as Data).then((html) => done(null, html), done);
  };
}
