import type { Context, MiddlewareHandler } from 'hono';
import type { Renderable } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { assetPath, serveAssets } from './assets.js';
import { isRead } from './conditional.js';
import { pageOptions } from './page-options.js';
import { respond } from './respond.js';
import { mergeVary } from './target.js';
import type { RespondOptions } from './types.js';

declare module 'hono' {
  interface Context {
    /** The page, or the fragment asked for. Return it; a failure goes to Hono's error handler. */
    page(root: Renderable, options?: RespondOptions): Promise<Response>;
  }
}

/** Cookies and `Vary` add up; of any other header, the response's own wins. */
function withHeaders(response: Response, prepared: Headers): Response {
  const added = [...prepared].filter(([name]) => name !== 'content-type');
  // A response that upgrades to a WebSocket cannot be copied.
  if (added.length === 0 || response.status < 200) return response;
  const merged = new Response(response.body, response);
  const { headers } = merged;
  // One from `c.text()` and the like already has the prepared cookies.
  const cookies = new Set([...prepared.getSetCookie(), ...headers.getSetCookie()]);
  for (const [name, value] of added) {
    if (name === 'vary') headers.set(name, mergeVary(value, headers.get(name) ?? ''));
    else if (!headers.has(name)) headers.set(name, value);
  }
  headers.delete('set-cookie');
  for (const cookie of cookies) headers.append('set-cookie', cookie);
  return merged;
}

/**
 * Given a Response that `c` did not make, Hono drops the headers set on `c`; or, once anything has
 * read `c.res`, the Response's own cookies and `Vary`. Only its setter sees both sets whole.
 */
function keepHeaders(c: Context): void {
  const inherited: object = Object.getPrototypeOf(c);
  Object.defineProperty(c, 'res', {
    configurable: true,
    get: () => Reflect.get(inherited, 'res', c),
    set(response: Response | undefined) {
      if (response && !c.finalized) {
        response = withHeaders(response, c.newResponse(null, 200).headers);
        Reflect.set(inherited, 'res', undefined, c);
      }
      Reflect.set(inherited, 'res', response, c);
    },
  });
}

/** Hono's default error handler knows no `status`, and answers 500 unless an error has `getResponse`. */
function withResponse(error: unknown): unknown {
  const { status, cause } = Object(error);
  if (!(error instanceof Error) || 'getResponse' in error || !(status >= 400 && status < 600))
    return error;
  const getResponse = (): Response => {
    if (typeof cause?.getResponse === 'function') return cause.getResponse();
    if (status >= 500) console.error(error);
    return new Response(null, { status });
  };
  return Object.defineProperty(error, 'getResponse', { value: getResponse });
}

/** nginx's status for a request whose client has left. Only logs see it. */
const CLIENT_LEFT = 499;

async function page(
  engine: Engine,
  c: Context,
  root: Renderable,
  given: RespondOptions = {},
): Promise<Response> {
  const { status, headers } = c.newResponse(null);
  const options = pageOptions(given, {
    status,
    locals: c.var,
    header: (name) => headers.get(name),
  });
  try {
    return await respond(engine, c.req.raw, root, options);
  } catch (error) {
    if (c.req.raw.signal.aborted) return new Response(null, { status: CLIENT_LEFT });
    throw withResponse(error);
  }
}

/**
 * Middleware that adds `c.page(root)`, which renders with `c.var`, and serves the engine's assets.
 * Cookies and headers set on `c` reach any Response that a route returns.
 *
 * @example
 * app.use(pages(engine));
 * app.get('/', (c) => c.page(Home()));
 */
export function pages(engine: Engine): MiddlewareHandler {
  const path = assetPath(engine);
  const assets = serveAssets(engine);
  return async (c, next) => {
    c.page = (root, options) => page(engine, c, root, options);
    keepHeaders(c);
    if (isRead(c.req.method) && c.req.url.includes(path)) {
      const asset = await assets(c.req.raw);
      if (asset.status !== 404) return asset;
    }
    return next();
  };
}
