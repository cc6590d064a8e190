import type { Engine } from '../engine/engine.js';
import { expectFull } from '../engine/types.js';
import { digest } from '../support/digest.js';
import { isRead, preconditionStatus } from './conditional.js';
import { headerReader } from './incoming.js';
import { notFound, typeOfFile } from './responses/file.js';

/** The path at which an engine's assets are served, such as `/assets/`. */
export function assetPath(engine: Engine): string {
  return new URL(`${expectFull(engine).catalog().base}/`, 'http://localhost').pathname;
}

function nameIn(path: string, url: string): string | undefined {
  const { pathname } = new URL(url);
  try {
    const name = pathname.startsWith(path) ? decodeURIComponent(pathname.slice(path.length)) : '';
    return /(?:^|\/)(?:\.|$)/.test(name) ? undefined : name;
  } catch {
    return undefined;
  }
}

/**
 * A Fetch handler for the files in the engine's `assets.dirs`, hidden ones aside. A URL with the
 * file's current hash is cached for good; any other is revalidated.
 *
 * @example
 * const assets = serveAssets(engine);
 * app.get('/assets/*', (c) => assets(c.req.raw));
 */
export function serveAssets(engine: Engine): (request: Request) => Promise<Response> {
  const full = expectFull(engine);
  const path = assetPath(engine);
  return async (request) => {
    const name = nameIn(path, request.url);
    const catalog = full.catalog();
    const found = name === undefined ? undefined : catalog.findServed(name);
    const bytes = found && (await catalog.files?.read(found.asset.name));
    if (!found || !bytes) return notFound();
    if (!isRead(request.method))
      return new Response(null, { status: 405, headers: { allow: 'GET, HEAD' } });

    // The file may have been replaced since its URL was worked out.
    const hash = digest(bytes);
    const type = typeOfFile(found.asset.name) ?? 'application/octet-stream';
    const headers = {
      'content-type': type.startsWith('text/') ? `${type}; charset=utf-8` : type,
      'cache-control':
        found.isCurrent && hash.startsWith(found.asset.hash)
          ? 'public, max-age=31536000, immutable'
          : 'no-cache',
      'x-content-type-options': 'nosniff',
      etag: `"${hash.slice(0, 24)}"`,
    };
    const instead = preconditionStatus(request.method, headerReader(request), new Headers(headers));
    if (instead)
      return new Response(null, { status: instead, headers: instead === 304 ? headers : {} });
    return new Response(request.method === 'HEAD' ? null : bytes, {
      headers: { ...headers, 'content-length': String(bytes.length) },
    });
  };
}
