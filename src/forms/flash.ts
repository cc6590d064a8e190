import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { headerReader } from '../http/incoming.js';
import type { AnyRequest } from '../http/types.js';
import { fromBase64, toBase64Url, toUtf8 } from '../support/bytes.js';
import { readCookies, writeCookie } from '../support/cookies.js';

export interface FlashMessage {
  text: string;
  /** Default: `success`. */
  kind?: 'success' | 'info' | 'warning' | 'danger' | undefined;
}

export interface FlashOptions {
  /** At least 16 characters. Of a list, the first signs and all are accepted. */
  secret: string | readonly string[];
  /** The cookie's name. Default: `flash`. */
  name?: string | undefined;
  /** The part of the site that the cookie is sent to, such as `/admin`. Default: `/`. */
  path?: string | undefined;
  /** Send the cookie over HTTPS only. */
  secure?: boolean | undefined;
}

export interface Flash {
  /** Headers that leave messages for the next page. */
  set(...messages: (string | FlashMessage)[]): Record<string, string>;
  /** The messages left for this request, and the headers that clear them. */
  take(request: AnyRequest): { messages: FlashMessage[]; headers: Record<string, string> };
}

const LIFE_SECONDS = 300;
const MAX_COOKIE = 4000;

/**
 * One-time messages in a signed cookie. They can be read by their owner, but not forged.
 *
 * @example
 * return redirect(request, '/users', { headers: flash.set('Saved.') });
 */
export function createFlash({ secret, name = 'flash', path = '/', secure }: FlashOptions): Flash {
  const secrets = [secret].flat();
  if (
    secrets.length === 0 ||
    !secrets.every((key) => typeof key === 'string' && key.length >= 16)
  ) {
    throw new TypeError('`createFlash` needs a `secret` of at least 16 characters.');
  }
  if (!/^[\w.-]+$/.test(name)) throw new TypeError(`"${name}" cannot be the name of a cookie.`);
  if (!/^\/[ -:=-~]*$/.test(path))
    throw new TypeError(`\`path\` takes the path of a URL, such as /admin, not "${path}".`);

  const sign = (payload: string, key: string): string =>
    toBase64Url(hmac(sha256, toUtf8(key), toUtf8(`${name}=${payload}`)));
  const cookie = (value: string, maxAge: number): string =>
    writeCookie(name, value, { path, maxAge, secure });

  function open(value: string): FlashMessage[] {
    const [, payload, signature] = /^([\w-]+)\.([\w-]{43})$/.exec(value) ?? [];
    if (!payload || !signature) return [];
    // Both are signed once more, so the time that comparing takes says nothing of the right one.
    if (!secrets.some((key) => sign(sign(payload, key), key) === sign(signature, key))) return [];
    const { expires, messages } = JSON.parse(new TextDecoder().decode(fromBase64(payload)));
    return expires > Date.now() ? messages : [];
  }

  return {
    set(...given) {
      const messages = given.map((entry) => {
        const message: FlashMessage = typeof entry === 'string' ? { text: entry } : entry;
        const { kind = 'success', ...rest } = message;
        return { kind, ...rest };
      });
      const payload = toBase64Url(
        toUtf8(JSON.stringify({ expires: Date.now() + LIFE_SECONDS * 1000, messages })),
      );
      const header = cookie(`${payload}.${sign(payload, secrets[0] as string)}`, LIFE_SECONDS);
      if (header.length > MAX_COOKIE) {
        throw new RangeError(
          `These flash messages need a cookie of over ${MAX_COOKIE} bytes, which browsers drop. Shorten them.`,
        );
      }
      return { 'set-cookie': header };
    },

    take(request) {
      const values = readCookies(headerReader(request)('cookie'), name);
      const messages = values.flatMap(open);
      // Without no-store, Back would show the message again.
      const headers: Record<string, string> =
        values.length > 0 ? { 'set-cookie': cookie('', 0), 'cache-control': 'no-store' } : {};
      return { messages, headers };
    },
  };
}
