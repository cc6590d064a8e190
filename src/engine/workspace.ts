import { Catalog } from '../assets/catalog.js';
import { CLIENT_FOLDER } from '../assets/client.js';
import { Cache } from '../compose/cache/cache.js';
import { Node } from '../compose/node.js';
import { Render } from '../compose/render.js';
import { Scope } from '../compose/scope.js';
import type { Layout, Locals, Logger, Renderable, RenderOptions } from '../compose/types.js';
import { isRenderable, notRenderable } from '../compose/validate.js';
import { messageOf, RenderError } from '../errors.js';
import { token } from '../html/escape/token.js';
import { Roots } from '../loader/roots.js';
import { type Dialect, Views } from '../loader/views.js';
import { extend } from '../runtime/copy.js';
import { Library } from '../runtime/library.js';
import { isPolluted } from '../runtime/read.js';
import { checkOptions, type EngineOptions } from './options.js';

export interface RunOptions extends RenderOptions {
  /** A second signal. `AbortSignal.any` would do, but it leaks while the other signal lives. */
  clientSignal?: AbortSignal;
}

/** What an engine keeps between renders, and the start and end of each. */
export class Workspace {
  readonly roots: Roots;
  readonly logger: Logger;
  readonly cache: Cache;
  readonly #catalog: Catalog;
  #current: { views: Views; library: Library } | undefined;

  constructor(
    readonly options: EngineOptions,
    readonly dialect?: Dialect,
  ) {
    checkOptions(options);
    this.roots = new Roots(options.views, 'views');
    this.logger = options.logger ?? console;
    const { assets } = options;
    this.#catalog = new Catalog(
      assets && new Roots([assets.dirs, CLIENT_FOLDER].flat(), 'assets.dirs'),
      assets?.url,
    );
    this.cache = new Cache(options.cacheStore, this.logger, options);
  }

  get catalog(): Catalog {
    return this.options.dev ? this.#catalog.fresh() : this.#catalog;
  }

  get library(): Library {
    const guardReads = isPolluted();
    const current = this.#current;
    const { dev = false, escaping = 'contextual', strict = false, maxDepth = 256 } = this.options;
    if (
      current &&
      (current.library.guardReads || !guardReads) &&
      !(dev && current.views.isStale())
    ) {
      return current.library;
    }
    const views = new Views(
      this.roots,
      new Map(Object.entries(this.options.templates ?? {})),
      dev,
      this.dialect,
    );
    const helpers = new Map(Object.entries(this.options.helpers ?? {}));
    const library = new Library(views, { helpers, escaping, strict, maxDepth, guardReads });
    this.#current = { views, library };
    return library;
  }

  async close(): Promise<void> {
    this.#current = undefined;
    await this.cache.close();
  }

  layoutFor(root: Renderable, options: RenderOptions): Layout | undefined {
    return options.layout ?? root.layout ?? this.options.layout;
  }

  /** Runs one render. If it fails or is cancelled, the loaders that are still running are aborted. */
  async run<T>(
    source: Renderable,
    options: RunOptions,
    work: (root: Node) => T | Promise<T>,
  ): Promise<T> {
    if (!isRenderable(source)) {
      throw new RenderError('INVALID_RENDERABLE', `The root ${notRenderable('', source).message}.`);
    }
    const signals = [options.signal, options.clientSignal];
    const scope = new Scope(
      localsOf(this.options.locals, options.locals),
      options.nonce || undefined,
    );
    const cancel = (): void =>
      scope.abort(cancelled(signals.find((signal) => signal?.aborted)?.reason));
    try {
      for (const signal of signals) {
        if (signal?.aborted) throw cancelled(signal.reason);
        signal?.addEventListener('abort', cancel);
      }
      const render = new Render(this.library, this.catalog, this.logger, this.cache);
      // A helper in the middle of an attribute may have started this render.
      const outerToken = token.text;
      let result: T | Promise<T>;
      try {
        result = work(new Node(source, undefined, 1, render, scope));
      } finally {
        token.text = outerToken;
      }
      return result instanceof Promise ? await scope.race(result) : result;
    } catch (thrown) {
      const error = asRenderError(thrown);
      scope.abort(error);
      throw error;
    } finally {
      for (const signal of signals) signal?.removeEventListener('abort', cancel);
    }
  }
}

export const cancelled = (cause: unknown): RenderError =>
  new RenderError('ABORTED', `The render was aborted: ${messageOf(cause)}`, { cause });

function asRenderError(cause: unknown): RenderError {
  if (cause instanceof RenderError) return cause;
  const message = messageOf(cause);
  return cause instanceof RangeError && /call stack|string length/.test(message)
    ? new RenderError('MAX_DEPTH', `The page is too deep or too large: ${message}.`, { cause })
    : new RenderError('LOADER_FAILED', `A renderable could not be read: ${message}`, { cause });
}

/** The render's locals over the engine's. A class instance keeps its getters. */
function localsOf(defaults: Locals | undefined, given: Locals | undefined): Locals {
  const locals = extend(given ?? {});
  for (const [name, value] of Object.entries(defaults ?? {}))
    if (!(name in locals)) locals[name] = value;
  return locals;
}
