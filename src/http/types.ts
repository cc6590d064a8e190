import type { Renderable, RenderOptions } from '../compose/types.js';

/** A Fetch `Request`, or the request of `node:http`, Express, Fastify or Hono. */
export type AnyRequest =
  | Request
  | { readonly raw: Request }
  | {
      readonly method?: string | undefined;
      readonly url?: string | undefined;
      readonly headers: Record<string, string | string[] | undefined>;
    };

/** The last argument of everything that makes a response. */
export interface ResponseOptions {
  status?: number;
  /** These win over the defaults, such as `Content-Type`. */
  headers?: Headers | Record<string, string> | [string, string][];
}

export interface RespondOptions extends RenderOptions, ResponseOptions {
  /** Send a whole page's shell at once, and its slow nodes as they finish. Fragments are never streamed. */
  stream?: boolean;
  /** More fragments to swap in beside the target: ids in the same tree, or Renderables with an `id`. */
  also?: ReadonlyArray<string | Renderable>;
  /** Events to fire in the browser, by name, each with its `detail`. Such an answer is `no-store`. */
  events?: Record<string, unknown>;
  /** Set to `false` to send no `ETag`, and never a 304. */
  etag?: boolean;
}

/** A response in no framework's terms. Fetch's own classes cost more than rendering a page does. */
export interface Answer {
  readonly status: number;
  /** Names are in lower case. */
  readonly headers: [string, string][];
  readonly body: Uint8Array | ReadableStream<Uint8Array> | null;
}
