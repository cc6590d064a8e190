import type { CacheStore, Layout, Locals, Logger, Renderable } from '../compose/types.js';
import { isObject } from '../compose/validate.js';
import { kindOf, RenderError, suggest } from '../errors.js';
import type { Folders } from '../loader/folders.js';
import type { Helper } from '../runtime/helper-types.js';
import type { Settings } from '../runtime/library.js';

interface AssetOptions {
  /** Where relative script and style names are looked up; the first match wins. */
  dirs: Folders;
  /** Where they are served, such as `/assets` or a CDN's address. Default: `/assets`. */
  url?: string;
}

export interface EngineOptions {
  /** A folder of `.hbs`, `.handlebars`, `.html` and `.htm` files, or a list where the first match wins. */
  views?: Folders;
  /** Templates by name, consulted after `views`. A name that ends in `.htm` stands for such a file. */
  templates?: Record<string, string>;
  /** The layout of pages that name none. Default: `false`. */
  layout?: Layout;
  /** Ordinary Handlebars helpers. They override the built-in ones. */
  helpers?: Record<string, Helper | undefined>;
  /**
   * What templates call with `{{component "Name" key=value}}`. A block arrives as the argument
   * `content`, and each of its parts under its name.
   *
   * @example
   * components: { Note: ({ tone, content }) => ({ template: 'note', data: { tone }, children: [content] }) }
   */
  components?: Record<string, ((args: never) => Renderable | null | undefined | false) | undefined>;
  /** Defaults for each render's `locals`. */
  locals?: Locals;
  /** Resolves relative script and style names to content-hashed URLs. */
  assets?: AssetOptions;
  /** `'contextual'` (the default) escapes each value for its place; `'html'` does as Handlebars. */
  escaping?: 'contextual' | 'html';
  /** Further schemes that a URL from data may have, such as `['geo', 'slack']`. Never `javascript`, `vbscript` or `data`. */
  urlSchemes?: readonly string[];
  /** Makes it an error to print, or loop over, a key that is absent. */
  strict?: boolean;
  /** Makes each render see the files as they are on disk now. */
  dev?: boolean;
  /** How deeply nodes, and partials, may nest. Default: 256. */
  maxDepth?: number;
  /** How many nodes one render may have. It bounds the runs of templates and blocks too. Default: 500,000. */
  maxNodes?: number;
  /** How many characters a page may have. Default: 2 ** 27. */
  maxOutput?: number;
  /** Where `cache` keeps its entries: a Keyv, or the like. Default: 32 MB in memory. */
  cacheStore?: CacheStore;
  /** Told of failures that a fallback hid, and of a cache store that is down. Default: `console`. */
  logger?: Logger;
}

type Rule = [wanted: string, test: (value: unknown) => boolean];

const objectOf = (type: string, mayLack = false): Rule => [
  `an object of ${type}s`,
  (value) =>
    isObject(value) &&
    Object.values(value).every(
      (item) => typeof item === type || (mayLack && (item === undefined || item === null)),
    ),
];
const COUNT: Rule = [
  'a whole number above zero',
  (value) => Number.isInteger(value) && Number(value) > 0,
];
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];

const isHarmlessScheme = (name: unknown): boolean =>
  typeof name === 'string' && /^(?!(?:javascript|vbscript|data)$)[a-z][a-z\d+.-]*$/i.test(name);

/** `views` and `layout` are checked where they are read. */
const RULES: Record<keyof EngineOptions, Rule | undefined> = {
  views: undefined,
  layout: undefined,
  templates: objectOf('string'),
  helpers: objectOf('function', true),
  components: objectOf('function', true),
  locals: ['an object', isObject],
  assets: ['{ dirs, url }', (value) => isObject(value) && value.dirs !== undefined],
  escaping: ['"contextual" or "html"', (value) => value === 'contextual' || value === 'html'],
  urlSchemes: [
    'a list of schemes without the colon, such as ["geo"], other than javascript, vbscript and data',
    (value) => Array.isArray(value) && [...value].every(isHarmlessScheme),
  ],
  strict: BOOLEAN,
  dev: BOOLEAN,
  maxDepth: COUNT,
  maxNodes: COUNT,
  maxOutput: COUNT,
  cacheStore: [
    'an object with `get` and `set` methods',
    (value) => ['get', 'set'].every((name) => typeof Object(value)[name] === 'function'),
  ],
  logger: [
    'an object with an `error` method',
    (value) => typeof Object(value).error === 'function',
  ],
};

const mapOf = <T>(given: Record<string, T | undefined> = {}): Map<string, T> =>
  new Map(Object.entries(given).filter((entry): entry is [string, T] => !!entry[1]));

/** The options that generated code depends on, with their defaults. */
export function settingsOf(options: Omit<EngineOptions, 'assets'>): Settings {
  const { helpers = {}, escaping = 'contextual', strict = false, maxDepth = 256 } = options;
  return {
    helpers: mapOf(helpers),
    components: mapOf(options.components),
    escaping,
    strict,
    maxDepth,
  };
}

export function checkOptions(options: EngineOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      const fix =
        name === 'compiled'
          ? "To use a build, import `createEngine` from 'renderables/runtime'."
          : suggest(name, Object.keys(RULES), 'Remove it.');
      throw new RenderError('INVALID_OPTION', `There is no engine option "${name}". ${fix}`);
    }
    const [wanted, test] = RULES[name as keyof EngineOptions] ?? [];
    if (value !== undefined && test?.(value) === false) {
      throw new RenderError(
        'INVALID_OPTION',
        `\`${name}\` must be ${wanted}; it was given ${kindOf(value)}.`,
      );
    }
  }
}
