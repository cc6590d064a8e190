import { readFile } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import type Handlebars from 'handlebars';
import { kindOf, RenderError } from '../errors.js';
import { merged } from '../runtime/copy.js';
import { DEFAULTS, modeOf, partialsFolders } from './config.js';
import {
  folderOf,
  isBelow,
  isForResponse,
  layoutFile,
  viewsInData,
  viewsOfCaller,
} from './folders.js';
import { listTemplates } from './listing.js';
import { hasSolidEdges, TemplateFunctions } from './template/functions.js';
import type {
  Compiled,
  ConfigOptions,
  Helpers,
  LoadOptions,
  PartialsDir,
  Precompiled,
  RenderCallback,
  RenderOptions,
  RenderViewOptions,
  Templates,
  ViewEngine,
} from './types.js';

type Data = Record<string, unknown>;

/** A folder's templates, which hold while these entries of the public cache do. */
interface Loaded {
  readonly entries: (readonly [file: string, entry: unknown])[];
  readonly templates: Precompiled;
}

const read = promisify(readFile);

/** Keeps work that is under way, so that requests share it, and forgets it if it fails. */
function keep<T>(store: Record<string, Promise<T>>, key: string, work: Promise<T>): Promise<T> {
  store[key] = work;
  work.catch(() => {
    if (store[key] === work) delete store[key];
  });
  return work;
}

/** A request's data can hold no function, so it can bring no helper and no template. */
function functionsIn<T>(given: Record<string, T> | undefined): Record<string, T> | undefined {
  if (typeof given !== 'object' || given === null) return undefined;
  return Object.fromEntries(Object.entries(given).filter(([, one]) => typeof one === 'function'));
}

/**
 * The class of express-handlebars, with its properties, methods and hooks.
 *
 * @example
 * const hbs = new ExpressHandlebars({ partialsDir: 'views/partials' });
 * const html = await hbs.render('views/mail.handlebars', { name: 'Ann' });
 */
export class ExpressHandlebars {
  declare handlebars: typeof Handlebars;
  /** It always starts with a dot. */
  declare extname: string;
  declare encoding: BufferEncoding;
  declare layoutsDir: string;
  declare partialsDir: PartialsDir;
  declare defaultLayout: string;
  declare helpers: Helpers;
  declare compilerOptions: CompileOptions;
  declare runtimeOptions: Handlebars.RuntimeOptions;
  config: ConfigOptions;
  /** `renderView`, for `app.engine`. */
  engine: ViewEngine;
  /** By absolute path. */
  compiled: Record<string, Promise<Compiled>>;
  precompiled: Record<string, Promise<TemplateSpecification>>;

  readonly #files: Record<string, Promise<string>> = {};
  readonly #listings: Record<string, Promise<string[]>> = {};
  readonly #loaded = new WeakMap<string[], Loaded>();
  readonly #functions: TemplateFunctions;

  constructor(config: ConfigOptions = {}) {
    this.#functions = new TemplateFunctions(modeOf(config ?? {}));
    Object.assign(this, DEFAULTS, config);
    this.config = config ?? {};
    this.extname = this.extname.replace(/^\.?/, '.');
    this.compiled = {};
    this.precompiled = {};

    const renderView = this.renderView.bind(this) as ViewEngine;
    const useViews = this.#useViews.bind(this);
    this.engine = function (this: unknown, viewPath, options, callback) {
      if (!viewsInData(Object(options))) useViews(folderOf(viewsOfCaller(this), viewPath));
      return renderView(viewPath, options, callback);
    };
  }

  /** The templates in `partialsDir`, by the names that `{{> name}}` uses. */
  async getPartials(options: LoadOptions = {}): Promise<Templates | Precompiled> {
    const partials: Precompiled = {};
    for (const { dir, templates, namespace, rename } of partialsFolders(this.partialsDir)) {
      const found = (await (templates || this.getTemplates(dir as string, options))) as Precompiled;
      for (const path of Object.keys(found)) {
        const name =
          typeof rename === 'function' ? rename(path, namespace) : this.#nameOf(path, namespace);
        partials[name] = found[path] as TemplateSpecification;
      }
    }
    return partials;
  }

  /** One file as a function, which Handlebars can also run as a partial. */
  async getTemplate(
    filePath: string,
    options: LoadOptions = {},
  ): Promise<Compiled | TemplateSpecification> {
    const file = resolve(filePath);
    const { cache, precompiled } = options;
    const encoding = options.encoding || this.encoding;
    // An `encoding` in one request's data must not garble the file for the others.
    const key = encoding === this.encoding ? file : `${file}?${encoding}`;
    const store: Record<string, Promise<TemplateSpecification>> = precompiled
      ? this.precompiled
      : this.compiled;
    const known = cache && (store[file] ?? store[key]);
    if (known) return known;

    const text =
      (cache && this.#files[key]) || keep(this.#files, key, read(file, encoding || 'utf8'));
    const template = text.then(async (source) =>
      precompiled
        ? this._precompileTemplate(source, this.compilerOptions)
        : this.#functions.ofFile(file, await this._compileTemplate(source, this.compilerOptions)),
    );
    return keep(store, key, template);
  }

  /** The templates below a folder, by their paths there. */
  async getTemplates(
    dirPath: string,
    options: LoadOptions = {},
  ): Promise<Compiled | TemplateSpecification> {
    const dir = resolve(dirPath);
    const paths = await ((options.cache && this.#listings[dir]) ||
      keep(this.#listings, dir, listTemplates(dir, this.extname)));
    const store = options.precompiled ? this.precompiled : this.compiled;
    const isUsual = (options.encoding || this.encoding) === this.encoding;
    const last = options.cache && isUsual ? this.#loaded.get(paths) : undefined;
    if (last?.entries.every(([file, entry]) => entry && store[file] === entry))
      return { ...last.templates };

    const templates: Precompiled = {};
    // A few at a time, so that a large folder does not use up the file descriptors.
    for (let start = 0; start < paths.length; start += 32) {
      const some = paths.slice(start, start + 32);
      const loaded = await Promise.all(
        some.map((path) => this.getTemplate(join(dir, path), options)),
      );
      for (const [index, path] of some.entries()) templates[path] = loaded[index] as Compiled;
    }
    const entries = paths.map((path) => [join(dir, path), store[join(dir, path)]] as const);
    if (isUsual) this.#loaded.set(paths, { entries, templates: { ...templates } });
    return templates;
  }

  /** Renders one file, without a layout. */
  async render(filePath: string, context: Data = {}, options: RenderOptions = {}): Promise<string> {
    const load = { cache: options.cache, encoding: options.encoding || this.encoding };
    const [template, partials] = (await Promise.all([
      this.getTemplate(filePath, load),
      options.partials || this.getPartials(load),
    ])) as [Compiled, Templates];
    const helpers = { ...this.helpers, ...options.helpers };
    const runtimeOptions = { ...this.runtimeOptions, ...options.runtimeOptions };
    const exphbs = merged(options, { filePath, helpers, partials, runtimeOptions });
    const data = merged(Object(options.data), { exphbs });
    return this._renderTemplate(
      template,
      context,
      merged(runtimeOptions, { data, helpers, partials }),
    );
  }

  /** Renders a view in its layout. `options` is also the data. */
  renderView(viewPath: string, options?: RenderViewOptions): Promise<string>;
  renderView(viewPath: string, callback: RenderCallback): Promise<null>;
  renderView(viewPath: string, options: RenderViewOptions, callback: RenderCallback): Promise<null>;
  async renderView(
    viewPath: string,
    options: RenderViewOptions | RenderCallback = {},
    callback?: RenderCallback,
  ): Promise<string | null> {
    const [data, done] = typeof options === 'function' ? [{}, options] : [options, callback];
    if (!done) return this.#renderPage(viewPath, data);
    try {
      // Express's callback throws if the response has been sent, and must then get that error.
      done(null, await this.#renderPage(viewPath, data));
    } catch (error) {
      done(error as Error);
    }
    return null;
  }

  /** Forgets files and folders that were read. What is in `compiled` stays, as in express-handlebars. */
  resetCache(filePathsOrFilter?: string | string[] | ((path: string) => boolean)): void {
    const isChosen =
      typeof filePathsOrFilter === 'function'
        ? filePathsOrFilter
        : (path: string) => [filePathsOrFilter ?? path].flat().includes(path);
    for (const store of [this.#listings, this.#files])
      for (const path of Object.keys(store)) if (isChosen(path)) delete store[path];
  }

  // An override of these three may also return a promise.

  protected _compileTemplate(
    template: string,
    options: CompileOptions | Handlebars.RuntimeOptions = {},
  ): Compiled {
    return this.#functions.compile(template, this.handlebars, options as CompileOptions);
  }

  protected _precompileTemplate(
    template: string,
    options: CompileOptions | Handlebars.RuntimeOptions = {},
  ): TemplateSpecification {
    return this.handlebars.precompile(template.trim(), options as CompileOptions);
  }

  protected _renderTemplate(
    template: Compiled,
    context: Data = {},
    options: Handlebars.RuntimeOptions = {},
  ): string {
    const html = template(context, options);
    // Trimming would copy the whole page.
    return hasSolidEdges(template) ? html : html.trim();
  }

  async #renderPage(viewPath: string, context: RenderViewOptions): Promise<string> {
    const views = folderOf(viewsInData(context), viewPath);
    this.#useViews(views);
    const layout = ('layout' in context ? context.layout : this.defaultLayout) as string;
    const layoutPath = layout && this.#layoutPath(layout, context);
    const { cache, data, runtimeOptions } = context;
    const encoding = context.encoding || this.encoding;
    const options = {
      cache,
      encoding,
      view: views ? this.#nameOf(relative(views, viewPath)) : undefined,
      layout,
      data,
      helpers: { ...this.helpers, ...functionsIn(context.helpers) },
      partials: {
        ...((await this.getPartials({ cache, encoding })) as Templates),
        ...(context.partials && functionsIn(await context.partials)),
      },
      runtimeOptions,
    };
    const body = await this.render(viewPath, context, options);
    if (!layoutPath) return body;
    return this.render(layoutPath, merged(context, { body }), { ...options, layout: undefined });
  }

  #useViews(views: string | undefined): void {
    if (!views) return;
    this.partialsDir = this.config.partialsDir || join(views, 'partials/');
    this.layoutsDir = this.config.layoutsDir || join(views, 'layouts/');
  }

  #layoutPath(layout: unknown, context: Data): string {
    const { layoutsDir, extname } = this;
    if (typeof layout !== 'string') {
      const reason = `\`layout\` must be a layout's name, or false; it was given ${kindOf(layout)}.`;
      throw new RenderError('INVALID_NAME', reason);
    }
    const file = layoutFile(layoutsDir || '', layout, extname);
    // A call from outside Express has no layouts folder unless it was given one.
    const isAllowed = layoutsDir
      ? isBelow(layoutsDir, file)
      : !isForResponse(context) && file.endsWith(extname);
    if (isAllowed || layout === this.defaultLayout) return file;
    throw new RenderError(
      'INVALID_NAME',
      `The layout ${JSON.stringify(layout)} is not in the layouts folder, and data may name no other ` +
        'file. Move it there, or set `layoutsDir` to a folder that holds every layout.',
    );
  }

  #nameOf(path: string, namespace?: string): string {
    const name = path.endsWith(this.extname) ? path.slice(0, -this.extname.length) : path;
    return namespace ? `${namespace}/${name}` : name;
  }
}
