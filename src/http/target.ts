import type { HeaderReader } from './incoming.js';

export type Client = 'htmx2' | 'htmx4' | 'turbo' | 'fetch';

/** What a request asks for. */
export type Target =
  /** The document; `isSwapped` if htmx will put it into the page that is open. */
  | { readonly isPage: true; readonly isSwapped: boolean }
  /** A node, or the root without its layout. */
  | { readonly isPage: false; readonly client: Client; readonly id: string | undefined };

/** Every header that `targetOf` reads. */
export const VARY =
  'HX-Request, HX-Target, HX-Request-Type, HX-Boosted, HX-History-Restore-Request, Turbo-Frame, X-Fragment';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function htmxTarget(header: HeaderReader): Target {
  const type = header('hx-request-type');
  if (type === 'full' || (!type && header('hx-boosted'))) return { isPage: true, isSwapped: true };
  const target = header('hx-target') ?? '';
  // htmx 4 sends `div#main`, or `div` if there is no id; htmx 2 sends `main`.
  const [, tagged] = /^[a-z][\w-]*#(.+)$/.exec(target) ?? [];
  if (type || tagged) return { isPage: false, client: 'htmx4', id: tagged && decoded(tagged) };
  const id = header('hx-target-uri-autoencoded') ? decoded(target) : target;
  return { isPage: false, client: 'htmx2', id: id || undefined };
}

export function targetOf(header: HeaderReader): Target {
  if (header('hx-history-restore-request')) return { isPage: true, isSwapped: true };
  const fragment = header('x-fragment');
  if (fragment) return { isPage: false, client: 'fetch', id: decoded(fragment) };
  if (header('hx-request') === 'true') return htmxTarget(header);
  const frame = header('turbo-frame');
  return frame ? { isPage: false, client: 'turbo', id: frame } : { isPage: true, isSwapped: false };
}

/** A `Vary` value with the names of both, once each. */
export function mergeVary(existing: unknown, added: string): string {
  if (!existing) return added;
  const names = `${existing},${added}`.split(',').map((name) => name.trim());
  if (names.includes('*')) return '*';
  const lowered = names.map((name) => name.toLowerCase());
  return names
    .filter((name, index) => name && lowered.indexOf(name.toLowerCase()) === index)
    .join(', ');
}
