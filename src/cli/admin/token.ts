import { createHash, timingSafeEqual } from 'node:crypto';
import { redirect, text } from '../../http/index.js';
import { readCookies, writeCookie } from '../../support/cookies.js';

const POLICY =
  "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

const hashOf = (secret: string): Buffer => createHash('sha256').update(secret).digest();

/** Serves nothing but to a browser that has once been to the URL with the token. */
export function behindToken(token: string, handle: (request: Request) => Promise<Response>) {
  const isToken = (given: string | null): boolean =>
    timingSafeEqual(hashOf(given ?? ''), hashOf(token));
  // Cookies are shared by a host's ports, and two of these may be running.
  const name = `admin-${hashOf(token).toString('hex', 0, 4)}`;

  return async (request: Request): Promise<Response> => {
    const url = new URL(request.url);
    if (!/^(?:127\.0\.0\.1|localhost)$/.test(url.hostname))
      return text('This admin answers only on 127.0.0.1.', { status: 403 });
    if (isToken(url.searchParams.get('token'))) {
      const headers = {
        'set-cookie': writeCookie(name, token),
        'cache-control': 'no-store',
      };
      return redirect(request, '/', { headers });
    }
    if (!readCookies(request.headers.get('cookie'), name).some(isToken))
      return text('Open the URL that `renderables admin` printed, with its token.', {
        status: 403,
      });
    const response = await handle(request);
    response.headers.set('content-security-policy', POLICY);
    return response;
  };
}
