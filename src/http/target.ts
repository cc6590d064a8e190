import type { HeaderReader } from './incoming.js';

export type Client = 'htmx2' | 'htmx4' | 'turbo' | 'fetch';

/** A request by a script for something to put in one element of the open page. */
export interface Swap {
  readonly isPage: false;
  readonly client: Client;
  readonly id: string | undefined;
  /** `page` if the script will pick from the whole page; `boost` if htmx 2 leaves that open. */
  readonly wants: 'node' | 'page' | 'boost';
}

/** What a request asks for: a swap, or the document, which htmx may put in the open page (`isSwapped`). */
export type Target = Swap | { readonly isPage: true; readonly isSwapped: boolean };

/** The headers that tell one answer of `targetOf` from another. */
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
  const target = header('hx-target') ?? '';
  // htmx 4 sends `div#main`, or `div` if there is no id; htmx 2 sends `main`.
  const [, tagged] = /^[a-z][\w-]*#(.+)$/.exec(target) ?? [];
  const isBoost = !type && header('hx-boosted');
  const isBody = !target || /^body(?:#|$)/.test(target);
  if ((type === 'full' && isBody) || (isBoost && !target)) return { isPage: true, isSwapped: true };

  const wants = type === 'full' ? 'page' : isBoost ? 'boost' : 'node';
  // The browser client adds `full` to some requests of htmx 2, which has no HX-Source.
  if (tagged || (type === 'full' ? header('hx-source') : type))
    return { isPage: false, client: 'htmx4', id: tagged && decoded(tagged), wants };
  const id = header('hx-target-uri-autoencoded') ? decoded(target) : target;
  return { isPage: false, client: 'htmx2', id: id || undefined, wants };
}

export function targetOf(header: HeaderReader): Target {
  if (header('hx-history-restore-request')) return { isPage: true, isSwapped: true };
  const fragment = header('x-fragment');
  if (fragment) return { isPage: false, client: 'fetch', id: decoded(fragment), wants: 'node' };
  if (header('hx-request') === 'true') return htmxTarget(header);
  const frame = header('turbo-frame');
  if (!frame) return { isPage: true, isSwapped: false };
  const wants = header('hx-request-type') === 'full' ? 'page' : 'node';
  return { isPage: false, client: 'turbo', id: frame, wants };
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
