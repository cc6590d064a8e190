import { isSafeUrl, percentEncode } from '../html/escape/url.js';
import { headerReader } from './incoming.js';
import { mergeVary, VARY } from './target.js';
import type { AnyRequest, ResponseOptions } from './types.js';

/** Whether a browser that shows `current` would only scroll when sent to `location`. */
function onlyScrolls(location: string, current: string | null | undefined): boolean {
  if (!current || !location.includes('#') || !URL.canParse(location, current)) return false;
  const withoutHash = (url: string): string | undefined => new URL(url, current).href.split('#')[0];
  return withoutHash(location) === withoutHash(current);
}

/**
 * Sends the browser to another page, by default with a 303. A script's request would follow that
 * and swap the page into a widget, so htmx and the client's `load` are told to navigate instead.
 */
export function redirect(
  request: AnyRequest,
  to: string | URL,
  options: ResponseOptions = {},
): Response {
  const location = String(to).replace(/[^!-~]+/g, percentEncode);
  if (!isSafeUrl(String(to), 'none')) {
    throw new TypeError(
      `A redirect needs a relative, http or https URL, not ${JSON.stringify(location.slice(0, 60))}.`,
    );
  }
  const header = headerReader(request);
  const isScript =
    header('x-fragment') || (header('hx-request') && !header('hx-history-restore-request'));
  const headers = new Headers(options.headers);
  headers.set('vary', mergeVary(headers.get('vary'), VARY));
  headers.set(isScript ? 'hx-redirect' : 'location', location);
  if (isScript && onlyScrolls(location, header('hx-current-url'))) {
    headers.set('hx-refresh', 'true');
    headers.set('vary', mergeVary(headers.get('vary'), 'HX-Current-URL'));
  }
  return new Response(null, { status: isScript ? 204 : (options.status ?? 303), headers });
}
