import { parse, serialize } from 'cookie';

export interface CookieOptions {
  /** Default: `/`. */
  path?: string | undefined;
  /** In seconds; 0 removes the cookie. Default: until the browser closes. */
  maxAge?: number | undefined;
  secure?: boolean | undefined;
}

/** Every value of a name in a `Cookie` header. A browser sends one for each path that has set it. */
export const readCookies = (header: string | null | undefined, name: string): string[] =>
  (header ?? '').split(';').flatMap((pair) => parse(pair)[name] ?? []);

/** Programs compare whole headers, so the order is fixed here and not left to the package. */
const ATTRIBUTES = ['Path', 'Max-Age', 'HttpOnly', 'SameSite', 'Secure'];

/** A `Set-Cookie` header for a cookie that scripts cannot read and other sites cannot post with. */
export function writeCookie(
  name: string,
  value: string,
  { path = '/', maxAge, secure }: CookieOptions = {},
): string {
  const options = { path, maxAge, secure, httpOnly: true, sameSite: 'lax' } as const;
  const [pair, ...attributes] = serialize(name, value, options).split('; ');
  const ordered = ATTRIBUTES.flatMap((key) => attributes.filter((text) => text.startsWith(key)));
  return [pair, ...ordered].join('; ');
}
