import { Cache } from '../compose/cache/cache.js';
import { compose } from '../compose/pipeline.js';
import { read } from '../compose/stages/read.js';
import type { Node } from '../compose/state/node.js';
import { Render, type Settings } from '../compose/state/render.js';
import { Scope } from '../compose/state/scope.js';
import { Unread } from '../compose/state/unread.js';
import type { Layout, Locals, Renderable } from '../compose/types.js';
import { isRenderable, notRenderable } from '../compose/validate.js';
import { cancelled, messageOf, RenderError } from '../errors.js';
import { extend } from '../runtime/copy.js';
import { enter, leave } from '../runtime/stack.js';
import { safeLogger, unkeyedLocalsWarning } from './logger.js';
import type { EngineOptions } from './options.js';
import type { RunOptions, Sources } from './types.js';

/** What a method does with a render. `layout` is the one that the options, the root or the engine name. */
export type Work<T> = (render: Render, root: Node, layout: Layout | undefined) => T | Promise<T>;

/** Starts and ends an engine's renders. */
export class Runner {
  readonly settings: Settings;
  readonly cache: Cache;

  constructor(
    readonly sources: Sources,
    readonly options: EngineOptions,
  ) {
    const { maxNodes = 500_000, maxOutput = 2 ** 27, dev, locals, cacheStore } = options;
    const logger = safeLogger(options.logger);
    const onUnkeyedLocals = dev ? unkeyedLocalsWarning(logger, locals) : undefined;
    const urlSchemes = [...new Set(options.urlSchemes?.map((name) => name.toLowerCase()))].sort();
    this.settings = { urlSchemes, logger, maxNodes, maxOutput, onUnkeyedLocals, compose };
    this.cache = new Cache(cacheStore, logger, { ...options, urlSchemes });
  }

  /** Runs one render. If it fails or is cancelled, the loaders that are still running are aborted. */
  async run<T>(source: Renderable, options: RunOptions, work: Work<T>): Promise<T> {
    let scope: Scope | undefined;
    let stopListening: (() => void) | undefined;
    try {
      if (!isRenderable(source)) {
        const reason = `The root ${notRenderable('', source).message}.`;
        throw new RenderError('INVALID_RENDERABLE', reason);
      }
      scope = new Scope(localsOf(this.options.locals, options.locals), options.nonce || undefined);
      if (options.signal || options.clientSignal) stopListening = listen(scope, options);
      const started = this.#start(scope, source, options, work);
      const result = started instanceof Promise ? await scope.race(started) : started;
      scope.throwIfAborted();
      return result;
    } catch (thrown) {
      new Unread().add([source, options.layout]);
      const error = asRenderError(thrown);
      scope?.abort(error);
      throw error;
    } finally {
      stopListening?.();
    }
  }

  #start<T>(scope: Scope, source: Renderable, options: RunOptions, work: Work<T>): T | Promise<T> {
    const { sources } = this;
    const cache = options.skipsCache ? undefined : this.cache;
    // A helper or a loader may have started this render, again and again.
    enter();
    try {
      const render = new Render(scope, sources.library(), sources.catalog(), cache, this.settings);
      return work(
        render,
        read(source, scope) as Node,
        options.layout ?? source.layout ?? this.options.layout,
      );
    } finally {
      leave();
    }
  }
}

/** Cancels a scope with the render's signals, and gives the function that lets go of them. */
function listen(scope: Scope, { signal, clientSignal }: RunOptions): () => void {
  const signals = [signal, clientSignal];
  const reason = (): RenderError => cancelled(signals.find((one) => one?.aborted)?.reason);
  if (signal?.aborted || clientSignal?.aborted) throw reason();
  const cancel = (): void => scope.abort(reason());
  for (const one of signals) one?.addEventListener('abort', cancel);
  return () => {
    for (const one of signals) one?.removeEventListener('abort', cancel);
  };
}

function asRenderError(cause: unknown): RenderError {
  if (cause instanceof RenderError) return cause;
  const message = messageOf(cause);
  return cause instanceof RangeError && /call stack|string length/.test(message)
    ? new RenderError('MAX_DEPTH', `The page is too deep or too large: ${message}.`, { cause })
    : new RenderError('LOADER_FAILED', `A renderable could not be read: ${message}`, { cause });
}

/** The render's locals over the engine's. A class instance keeps its getters. */
function localsOf(defaults: Locals | undefined, given: Locals | undefined): Locals {
  const locals = given === undefined ? {} : extend(given);
  if (defaults !== undefined)
    for (const name of Object.keys(defaults)) if (!(name in locals)) locals[name] = defaults[name];
  return locals;
}
