import type Handlebars from 'handlebars';
import type { EngineOptions } from '../engine/options.js';

export type Helpers = Record<string, Handlebars.HelperDelegate>;
export type Compiled = Handlebars.TemplateDelegate;
export type Templates = Record<string, Compiled>;
export type Precompiled = Record<string, TemplateSpecification>;

export interface PartialsFolder {
  dir?: string | undefined;
  /** Put before each name, with a slash. */
  namespace?: string | undefined;
  /** Compiled templates by file name, in place of those in `dir`. */
  templates?: Templates | Promise<Templates | Precompiled> | undefined;
  /** Gives a partial's name from its path below `dir`. */
  rename?: ((filePath: string, namespace?: string) => string) | undefined;
}

export type PartialsDir = string | PartialsFolder | (string | PartialsFolder)[];

/** The options of express-handlebars, and three of ours. */
export interface ConfigOptions extends Pick<EngineOptions, 'urlSchemes' | 'logger'> {
  /** `'html'` (the default) does as Handlebars; `'contextual'` escapes each value for its place. */
  escaping?: 'contextual' | 'html';
  /** The Handlebars whose helpers and partials to use. Default: the `handlebars` package. */
  handlebars?: { compile(input: never, options: never): unknown };
  /** Default: `.handlebars`. */
  extname?: string;
  /** Default: `utf8`. */
  encoding?: BufferEncoding;
  /** Default: `layouts` in the views folder. */
  layoutsDir?: string | undefined;
  /** Default: `partials` in the views folder. */
  partialsDir?: PartialsDir | undefined;
  /** A name or a path. Default: `main`; if it is given and falsy, none. */
  defaultLayout?: string | false | null | undefined;
  helpers?: object | undefined;
  compilerOptions?: CompileOptions | undefined;
  runtimeOptions?: Handlebars.RuntimeOptions | undefined;
}

export interface LoadOptions {
  /** Whether what was read before may be used again. */
  cache?: boolean | undefined;
  encoding?: BufferEncoding | undefined;
  /** Gives code for the browser, by `Handlebars.precompile`. */
  precompiled?: boolean | undefined;
}

export interface RenderOptions extends Omit<LoadOptions, 'precompiled'> {
  /** Further `@variables`. */
  data?: Record<string, unknown> | undefined;
  helpers?: Helpers | undefined;
  layout?: string | false | null | undefined;
  partials?: Templates | Promise<Templates> | undefined;
  runtimeOptions?: Handlebars.RuntimeOptions | undefined;
}

/** A view's data, some of whose keys are also options. */
export interface RenderViewOptions extends RenderOptions {
  [key: string]: unknown;
  settings?: { views: string | string[] };
}

export type RenderCallback = (error: Error | null, html?: string) => void;

export type ViewEngine = (
  viewPath: string,
  options: object,
  callback?: RenderCallback,
) => Promise<string>;
