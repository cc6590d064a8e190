import { Catalog } from '../assets/catalog.js';
import { Compiler } from '../compiler/compiler.js';
import { onDemand } from '../compiler/on-demand.js';
import { AssetFolders, inlineClient } from '../loader/assets.js';
import { Roots } from '../loader/roots.js';
import { type Dialect, Views } from '../loader/views.js';
import type { Library } from '../runtime/types.js';
import { libraryOver } from './libraries.js';
import { engineOver } from './methods.js';
import { checkOptions, type EngineOptions, settingsOf } from './options.js';
import type { FullEngine, Sources } from './types.js';

/** Templates and assets that are read from folders, and compiled on first use. */
export class FileSources implements Sources {
  readonly roots: Roots;
  readonly assets: AssetFolders | undefined;
  readonly #catalog: Catalog;
  #current: { views: Views; library: () => Library } | undefined;

  constructor(
    readonly options: EngineOptions,
    readonly dialect?: Dialect,
  ) {
    checkOptions(options);
    const { views, assets } = options;
    this.roots = new Roots(views, 'views');
    this.assets = assets && new AssetFolders(new Roots(assets.dirs, 'assets.dirs'));
    this.#catalog = new Catalog(this.assets, inlineClient, assets?.url);
  }

  catalog(): Catalog {
    return this.options.dev ? this.#catalog.fresh() : this.#catalog;
  }

  /** The templates as they are now. */
  views(): Views {
    const { templates = {}, dev = false } = this.options;
    return new Views(this.roots, new Map(Object.entries(templates)), dev, this.dialect);
  }

  library(): Library {
    if (this.#current === undefined || (this.options.dev && this.#current.views.isStale())) {
      const views = this.views();
      const settings = settingsOf(this.options);
      const library = libraryOver(onDemand(new Compiler(views, settings)), settings);
      this.#current = { views, library };
    }
    return this.#current.library();
  }

  forget(): void {
    this.#current = undefined;
  }
}

export const engineOverFiles = (options: EngineOptions, dialect?: Dialect): FullEngine =>
  engineOver(new FileSources(options, dialect), options);
