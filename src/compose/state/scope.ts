import type { Recording } from '../cache/recording.js';
import type { LoadContext, Locals } from '../types.js';

/** Every loader of a large page may listen to one signal, which Node would take for a leak. */
const allowListeners = (signal: AbortSignal): void =>
  globalThis.process?.getBuiltinModule?.('node:events')?.setMaxListeners(0, signal);

/** Not a private field, which a proxy of the context, or an object that inherits from it, would lack. */
const GET_SIGNAL = Symbol('signal');

/**
 * Its `signal` is an own member, so that a spread copies it. All share one getter: V8 keeps a getter
 * among old objects, where one made for each render would hold that render until a full collection.
 */
class Context implements LoadContext {
  declare readonly signal: AbortSignal;
  declare readonly [GET_SIGNAL]: () => AbortSignal;

  static readonly #SIGNAL = {
    enumerable: true,
    configurable: true,
    get(this: Context): AbortSignal {
      return this[GET_SIGNAL]();
    },
  };

  constructor(
    readonly locals: Locals,
    getSignal: () => AbortSignal,
  ) {
    this[GET_SIGNAL] = getSignal;
    Object.defineProperty(this, 'signal', Context.#SIGNAL);
  }
}

/** A part of a render that is cancelled as one. Its signal is made only if a loader asks for it. */
export class Scope {
  /** Why it was cancelled. */
  failure: { reason: unknown } | undefined = undefined;
  /** Whether a failure inside it has a fallback to show. */
  isBoundary = false;
  /** Set while its HTML is being made for the cache. */
  recording: Recording | undefined = undefined;
  /** While streaming: settles once the HTML around its nodes has been sent. */
  sent: Promise<void> | undefined = undefined;
  /** The work that its streamed nodes have put off. */
  late: Promise<unknown>[] | undefined = undefined;
  #controller: AbortController | undefined;
  #context: LoadContext | undefined;
  #listeners: ((reason: unknown) => void)[] | undefined;

  /** Only `child` ties a scope's cancellation to its parent's. */
  constructor(
    readonly locals: Locals,
    readonly nonce: string | undefined,
    readonly parent?: Scope,
  ) {}

  /** A scope that is cancelled with this one, but can also be cancelled alone. */
  child(): Scope {
    const child = new Scope(this.locals, this.nonce, this);
    child.recording = this.recording;
    child.sent = this.sent;
    this.onAbort((reason) => child.abort(reason));
    return child;
  }

  /** Itself and the scopes around it, innermost first. */
  get outwards(): Scope[] {
    const scopes: Scope[] = [];
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) scopes.push(scope);
    return scopes;
  }

  /** For a failure that nobody is waiting for: cancels the nearest boundary, or the whole render. */
  fail(reason: unknown): void {
    if (this.failure) return;
    if (this.isBoundary || !this.parent) this.abort(reason);
    else this.parent.fail(reason);
  }

  get context(): LoadContext {
    this.#context ??= this.contextWith(this.locals);
    return this.#context;
  }

  contextWith(locals: Locals): LoadContext {
    return new Context(locals, () => this.#signal());
  }

  #signal(): AbortSignal {
    if (this.#controller === undefined) {
      this.#controller = new AbortController();
      allowListeners(this.#controller.signal);
      if (this.failure) this.#controller.abort(this.failure.reason);
    }
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    if (this.failure) return;
    this.failure = { reason };
    this.#controller?.abort(reason);
    for (const listener of this.#listeners ?? []) listener(reason);
    this.#listeners = undefined;
  }

  onAbort(listener: (reason: unknown) => void): void {
    if (this.failure) {
      listener(this.failure.reason);
    } else {
      this.#listeners ??= [];
      this.#listeners.push(listener);
    }
  }

  throwIfAborted(): void {
    if (this.failure !== undefined) throw this.failure.reason;
  }

  /** Settles as `work` does, or at once when cancelled, even if a loader ignores its signal. */
  race<T>(work: PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onAbort(reject);
      work.then(resolve, reject);
    });
  }
}
