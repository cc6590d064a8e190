import { Catalog } from '../assets/catalog.js';
import { CLIENT_FOLDER } from '../assets/client.js';
import { Roots } from '../loader/roots.js';
import { type Dialect, Views } from '../loader/views.js';
import { Library } from '../runtime/library.js';
import { isPolluted } from '../runtime/read.js';
import type { Engine } from './engine.js';
import { engineOver } from './methods.js';
import { checkOptions, type EngineOptions } from './options.js';
import type { FullEngine, Sources } from './types.js';

/** Templates and assets that are read from folders, and compiled on first use. */
export class FileSources implements Sources {
  readonly roots: Roots;
  readonly #catalog: Catalog;
  #current: { views: Views; library: Library } | undefined;

  constructor(
    readonly options: EngineOptions,
    readonly dialect?: Dialect,
  ) {
    checkOptions(options);
    const { views, assets } = options;
    this.roots = new Roots(views, 'views');
    this.#catalog = new Catalog(
      assets && new Roots([assets.dirs, CLIENT_FOLDER].flat(), 'assets.dirs'),
      assets?.url,
    );
  }

  catalog(): Catalog {
    return this.options.dev ? this.#catalog.fresh() : this.#catalog;
  }

  library(): Library {
    const guardReads = isPolluted();
    const current = this.#current;
    const isSafe = current !== undefined && (current.library.guardReads || !guardReads);
    if (isSafe && !(this.options.dev && current.views.isStale())) return current.library;

    const { dev = false, escaping = 'contextual', strict = false, maxDepth = 256 } = this.options;
    const templates = new Map(Object.entries(this.options.templates ?? {}));
    const views = new Views(this.roots, templates, dev, this.dialect);
    const helpers = new Map(Object.entries(this.options.helpers ?? {}));
    const library = new Library(views, { helpers, escaping, strict, maxDepth, guardReads });
    this.#current = { views, library };
    return library;
  }

  forget(): void {
    this.#current = undefined;
  }
}

export const engineOverFiles = (options: EngineOptions, dialect?: Dialect): FullEngine =>
  engineOver(new FileSources(options, dialect), options);

/**
 * Makes an engine. Keep one for the life of the process: it holds the compiled templates.
 *
 * @example
 * const engine = createEngine({ views: 'views', layout: 'layouts/main' });
 * const html = await engine.render({ template: 'home', data: { user } });
 */
export function createEngine(options: EngineOptions = {}): Engine {
  return engineOverFiles({ ...options });
}
