import type { Catalog } from '../assets/catalog.js';
import type { OpenPage } from '../compose/open-page.js';
import type { Renderable, RenderOptions } from '../compose/types.js';
import { RenderError } from '../errors.js';
import type { Library } from '../runtime/types.js';
import type { Engine } from './engine.js';
import type { EngineOptions } from './options.js';

/** Where an engine's templates and assets come from. Each render asks once for each. */
export interface Sources {
  library(): Library;
  catalog(): Catalog;
  /** Lets go of what has been compiled. */
  forget(): void;
}

export interface RunOptions extends RenderOptions {
  /** A second signal. `AbortSignal.any` would do, but it leaks while the other signal lives. */
  clientSignal?: AbortSignal;
  /** For snapshots, whose fixed clock must neither read the cache nor reach it. */
  skipsCache?: boolean;
  /** A script will put the document into a page that is already open. */
  isSwapped?: boolean;
}

/** All that an engine does. Beyond `Engine` it serves the package's own entry points, and may change. */
export interface FullEngine extends Engine {
  readonly options: EngineOptions;
  catalog(): Catalog;
  render(root: Renderable, options?: RunOptions): Promise<string>;
  /** Starts one render, for `use` to ask for the parts that it needs. */
  open<T>(root: Renderable, options: RunOptions, use: (page: OpenPage) => Promise<T>): Promise<T>;
}

export function expectFull(engine: Engine): FullEngine {
  if (typeof (engine as FullEngine | undefined)?.open === 'function') return engine as FullEngine;
  throw new RenderError('INVALID_OPTION', 'Pass an engine that `createEngine` made.');
}
