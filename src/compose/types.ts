import type { Script, Style } from '../assets/types.js';

export type { Script, Style };

import type { RenderError } from '../errors.js';

/** Values that belong to one render, such as the user or the locale. */
export type Locals = Record<string, unknown>;

/** What a loader is given. */
export interface LoadContext {
  readonly locals: Locals;
  /** Aborts when the result is no longer wanted: the render was cancelled, failed or timed out. */
  readonly signal: AbortSignal;
}

export interface Breadcrumb {
  text: string;
  href?: string;
}

/** A function that is checked as a method is, so that renderables of any data mix in one tree. */
type Method<Args extends unknown[], Result> = { method(...args: Args): Result }['method'];
type Awaitable<T> = T | PromiseLike<T>;

/** `null`, `undefined` and `false` are skipped, so that `isAdmin && Tools()` works. */
export type Children = ReadonlyArray<Renderable | null | undefined | false>;

/** A template's name, a Renderable, a list of them from inner to outer, or `false` for none. */
export type Layout = string | Renderable | ReadonlyArray<string | Renderable> | false;

/**
 * One node of a page. It is never changed, so one instance may serve many renders at once.
 *
 * @example
 * const Greeting = (user: User): Renderable => ({
 *   name: 'Greeting',
 *   template: 'greeting',
 *   data: { user },
 * });
 */
export interface Renderable<Data extends object = object> {
  /** The key under which its parent's template finds it. */
  name?: string;
  /** A name below a views root, with forward slashes and no extension. */
  template?: string;
  /** What the template reads, or a function that loads it. */
  data?: Method<[context: LoadContext], Awaitable<Data>> | Data;
  children?: Children | Method<[data: Data, context: LoadContext], Awaitable<Children>>;
  /** How the children's data joins its own: by name (the default), under `_Array`, or your way. */
  aggregate?: 'map' | 'array' | Method<[into: Record<string, unknown>, child: RenderResult], void>;
  /** Render it during composition, and put the HTML in its data under `_Render`. */
  immediate?: boolean;
  scripts?: ReadonlyArray<string | Script>;
  styles?: ReadonlyArray<string | Style>;
  breadcrumbs?: readonly Breadcrumb[] | Method<[data: Data], readonly Breadcrumb[]>;
  /** The first one in tree order is the page's. */
  title?: string | Method<[data: Data], string | undefined>;
  /** Read on the root only. */
  layout?: Layout;
  /** Addresses it as a fragment. Its template reads it as `@id`. */
  id?: string;
  /** Shown instead if anything in its subtree fails. The failure goes to the logger. */
  fallback?: Renderable | ((error: RenderError) => Renderable);
  /** Milliseconds after which its subtree fails, and its `signal` aborts. */
  timeout?: number;
  /** When streaming, sent first and replaced once this node has loaded. */
  placeholder?: Renderable;
  /** Reuses its HTML and everything else that it contributes. */
  cache?: CacheOptions;
}

export interface CacheOptions {
  /** It must hold all that the HTML depends on, such as the record, the user or the locale. */
  key: string | ((context: LoadContext) => string);
  /** Milliseconds. */
  ttl: number;
  /** `engine.invalidate(tag)` clears the entries that have it. */
  tags?: readonly string[];
}

/** The part of Keyv that is used. Values are plain JSON. */
export interface CacheStore {
  get(key: string): unknown;
  set(key: string, value: unknown, ttl?: number): unknown;
  disconnect?(): unknown;
}

/** One subtree's HTML, and what it needs. */
export interface Fragment {
  html: string;
  scripts: Script[];
  styles: Style[];
  title: string | undefined;
  breadcrumbs: Breadcrumb[];
}

/** A composed tree: what it needs, and the data that its root's template reads. */
export interface RenderResult {
  name: string | undefined;
  templates: string[];
  scripts: Script[];
  styles: Style[];
  breadcrumbs: Breadcrumb[];
  title: string | undefined;
  data: Record<string, unknown>;
}

export interface RenderOptions {
  /** Comes before the root's and the engine's. */
  layout?: Layout;
  /** Added to the engine's. Loaders read them from their context, and templates as `@locals`. */
  locals?: Locals;
  /** The Content-Security-Policy nonce, for script and style tags and as `@nonce`. */
  nonce?: string;
  /** Cancels the render, which then fails with the code `ABORTED`. */
  signal?: AbortSignal;
}

/** `console` and pino both fit. */
export interface Logger {
  error(...values: unknown[]): void;
  warn?(...values: unknown[]): void;
  info?(...values: unknown[]): void;
  debug?(...values: unknown[]): void;
}

/**
 * Gives its argument back, with the type of `data` inferred for the other members.
 *
 * @example
 * defineRenderable({
 *   template: 'users/view',
 *   data: async () => ({ user: await findUser(id) }),
 *   title: ({ user }) => user.name,
 * });
 */
export function defineRenderable<Data extends object>(
  renderable: Renderable<Data>,
): Renderable<Data> {
  return renderable;
}
