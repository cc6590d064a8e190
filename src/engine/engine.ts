import type { Fragment, Renderable, RenderOptions, RenderResult } from '../compose/types.js';
import type { Writable } from './write.js';

export interface Engine {
  /** The document, in its layout. */
  render(root: Renderable, options?: RenderOptions): Promise<string>;
  /** Writes the document to a Node stream, with backpressure, and leaves the stream open. */
  renderTo(writable: Writable, root: Renderable, options?: RenderOptions): Promise<void>;
  /** The document with its placeholders at once, and then each one's content as it is ready. */
  stream(root: Renderable, options?: RenderOptions): ReadableStream<Uint8Array>;
  /** The root's HTML, without a layout. */
  renderPartial(root: Renderable, options?: RenderOptions): Promise<string>;
  /** The subtree with this `id`, or the root, after the loaders of its ancestors have run. */
  renderFragment(root: Renderable, options?: RenderOptions & { id?: string }): Promise<Fragment>;
  /** One template with plain data. It has a layout only if `options` names one. */
  renderTemplate(
    name: string,
    data?: object | string | number | bigint | boolean,
    options?: RenderOptions,
  ): Promise<string>;
  /** Loads and merges a tree, without rendering any but its immediate nodes. */
  compose(root: Renderable, options?: RenderOptions): Promise<RenderResult>;
  hasTemplate(name: string): boolean;
  /** Reads and compiles every template now, and rejects if one is broken. */
  preload(): Promise<void>;
  /** Clears the cache entries that have this tag, in every process that shares the store. */
  invalidate(tag: string): Promise<void>;
  /** Lets go of the compiled templates and the cache, and disconnects the `cacheStore`. It rejects if an invalidation could not be sent. */
  close(): Promise<void>;
}
