import type { Locals } from '../compose/types.js';
import type { RespondOptions } from './types.js';

/** The headers by which htmx fires events. */
export const EVENT_HEADERS = ['hx-trigger', 'hx-trigger-after-swap', 'hx-trigger-after-settle'];

/** What a handler and its middleware have set on a framework's response so far. */
export interface Prepared {
  readonly status: number;
  readonly locals: Locals | undefined;
  header(name: string): unknown;
}

/** A page's options: those given, then what the framework holds, which wins over our defaults. */
export function pageOptions(
  given: RespondOptions,
  { status, locals, header }: Prepared,
): RespondOptions {
  const options = { ...given, locals: { ...locals, ...given.locals } };
  for (const name of ['content-type', 'etag', ...(given.events ? [] : EVENT_HEADERS)]) {
    const value = header(name);
    if (value === undefined || value === null) continue;
    options.headers = new Headers(options.headers);
    if (!options.headers.has(name)) options.headers.set(name, String(value));
  }
  options.status ??= status;
  // The names that Helmet's guide, most apps, and hono/secure-headers keep it under.
  const nonce = locals?.secureHeadersNonce ?? locals?.nonce ?? locals?.cspNonce;
  if (typeof nonce === 'string') options.nonce ??= nonce;
  return options;
}
