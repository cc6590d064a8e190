import { cleanUrl, schemeOf, urlPart } from '../context/url.js';
import type { Token } from './token.js';

export const INVALID = 'about:invalid';
const SAFE_SCHEMES = new Set(['http', 'https', 'mailto', 'tel', 'sms', 'cid']);

/** The `data:` URLs that a place admits. SVG runs no script in an image, but does in a link. */
const IMAGES = {
  none: undefined,
  raster: /^data:image\/(?:png|apng|gif|jpe?g|webp|avif|bmp|x-icon)[;,]/i,
  any: /^data:image\/(?:png|apng|gif|jpe?g|webp|avif|bmp|x-icon|svg\+xml)[;,]/i,
};

export type Images = keyof typeof IMAGES;

export function isSafeUrl(url: string, images: Images, token?: Token): boolean {
  if (!url.includes(':')) return true;
  const scheme = schemeOf(url);
  if (scheme === undefined || SAFE_SCHEMES.has(scheme) || token?.urlSchemes.includes(scheme))
    return true;
  return IMAGES[images]?.test(cleanUrl(url)) ?? false;
}

export const filterUrl = (url: string, images: Images, token: Token): string =>
  isSafeUrl(url, images, token) ? url : INVALID;

/** Percent-encodes a run of characters, including those that `encodeURIComponent` spares. */
export const percentEncode = (text: string): string =>
  encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** Keeps slashes, and escapes that are already there. */
export const encodePath = (text: string): string =>
  text.replace(/[^\w.~!$()*+,;=:@/%-]+|%(?![\da-f]{2})/gi, percentEncode);

export const encodeQuery = (text: string): string =>
  text.replace(/[^\w.~!()*,:@/-]+/g, percentEncode);

/** Encodes a value by what has been written of the URL so far. */
export function encodeAfter(
  prefix: string,
  text: string,
  images: Images,
  isJoined: boolean,
  token: Token,
): string {
  const part = urlPart(prefix);
  if (part === 'start') return filterUrl(text, images, token);
  if (part === 'query') return encodeQuery(text);
  if (part === 'slash') return encodePath(text).replace(/^\//, '%2F');
  // `{{base}}{{path}}` and `https://example.com{{path}}` take the rest of a URL, query and all.
  const isRest = isJoined || (part === 'host' && text.startsWith('/'));
  if (isRest && (part !== 'scheme' || isSafeUrl(prefix + text, images, token))) return text;
  if (part === 'path') return encodePath(text);
  return encodePath(text).replace(part === 'host' ? /@/g : /:/g, percentEncode);
}

export function continueUrl(text: string, images: Images, isJoined: boolean, token: Token): string {
  const encoded = encodeAfter(token.text, text, images, isJoined, token);
  token.text += encoded;
  return encoded;
}

/** What to write ahead of static text that would turn earlier values into a scheme or a `//`. */
export function guardUrl(lead: string, token: Token): string {
  const part = urlPart(token.text);
  let guard = '';
  if (!lead.endsWith(':')) guard = part === 'slash' ? '.' : '';
  else if (part === 'scheme' && !isSafeUrl(token.text + lead, 'none', token)) guard = '_';
  token.text += guard;
  return guard;
}
