import { cleanUrl, schemeOf, urlPart } from '../context/url.js';
import type { Token } from './token.js';

const INVALID = 'about:invalid';
const SAFE_SCHEMES = new Set(['http', 'https', 'mailto', 'tel']);
const RASTER_IMAGE = /^data:image\/(?:png|apng|gif|jpe?g|webp|avif|bmp|x-icon)[;,]/i;

export function isSafeUrl(url: string, allowImages: boolean): boolean {
  if (!url.includes(':')) return true;
  const scheme = schemeOf(url);
  if (scheme === undefined || SAFE_SCHEMES.has(scheme)) return true;
  return allowImages && RASTER_IMAGE.test(cleanUrl(url));
}

export const filterUrl = (url: string, allowImages: boolean): string =>
  isSafeUrl(url, allowImages) ? url : INVALID;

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
function encodeAfter(
  prefix: string,
  text: string,
  allowImages: boolean,
  isJoined: boolean,
): string {
  const part = urlPart(prefix);
  if (part === 'start') return filterUrl(text, allowImages);
  if (part === 'query') return encodeQuery(text);
  if (part === 'slash') return encodePath(text).replace(/^\//, '%2F');
  // `{{base}}{{path}}` and `https://example.com{{path}}` take the rest of a URL, query and all.
  const isRest = isJoined || (part === 'host' && text.startsWith('/'));
  if (isRest && (part !== 'scheme' || isSafeUrl(prefix + text, allowImages))) return text;
  if (part === 'path') return encodePath(text);
  return encodePath(text).replace(part === 'host' ? /@/g : /:/g, percentEncode);
}

export function continueUrl(
  text: string,
  allowImages: boolean,
  isJoined: boolean,
  token: Token,
): string {
  const encoded = encodeAfter(token.text, text, allowImages, isJoined);
  token.text += encoded;
  return encoded;
}

export const filterUrlList = (list: string): string =>
  list.split(/[\s,]+/).every((entry) => isSafeEntry(entry)) && isSafeUrl(list, true)
    ? list
    : INVALID;

/** SVG animations separate their values with semicolons, which a `data:` URL also holds. */
const isSafeEntry = (entry: string): boolean =>
  isSafeUrl(entry, true) && entry.split(';').every((part, i) => i === 0 || isSafeUrl(part, false));

/** In `srcset` and its kin, a value is either whole entries or a part of one URL. */
export function continueUrlList(text: string, token: Token): string {
  const prefix = token.text.split(/[\s;]|,$/).at(-1) as string;
  const encoded =
    urlPart(prefix) === 'start'
      ? filterUrlList(text)
      : encodeAfter(prefix, text, true, false).replace(/[\s,;]/g, percentEncode);
  token.text += encoded;
  return encoded;
}

/** What to write ahead of static text that would turn earlier values into a scheme or a `//`. */
export function guardUrl(lead: string, token: Token): string {
  const part = urlPart(token.text);
  let guard = '';
  if (!lead.endsWith(':')) guard = part === 'slash' ? '.' : '';
  else if (part === 'scheme' && !isSafeUrl(token.text + lead, false)) guard = '_';
  token.text += guard;
  return guard;
}
