import { urlPart } from '../context/url.js';
import type { Token } from './token.js';
import { encodeAfter, filterUrl, type Images, INVALID, isSafeUrl, percentEncode } from './url.js';

export function filterUrlList(list: string, images: Images, token: Token): string {
  // SVG animations separate their values with semicolons, which a `data:` URL also holds.
  const isSafeEntry = (entry: string): boolean =>
    entry
      .split(';')
      .every((part, i) => isSafeUrl(i === 0 ? entry : part, i === 0 ? images : 'none', token));
  return list.split(/[\s,]+/).every(isSafeEntry) && isSafeUrl(list, images, token) ? list : INVALID;
}

const SIZE = String.raw`[\d.]+[wxh]`;
const HAS_ENTRIES = new RegExp(String.raw`\s${SIZE}\s*,`);
const STARTS_WITH_SIZE = new RegExp(`^${SIZE}(?:,|$)`);

/** Whole entries of a `srcset`, or with `isOneUrl` the URL of one. A space inside a URL is encoded. */
export function imageSources(text: string, isOneUrl: boolean, token: Token): string {
  if (!/[\s,;]/.test(text)) return filterUrl(text, 'any', token);
  const isList = !isOneUrl || HAS_ENTRIES.test(text);
  const parts = text.split(/([\t\n\f\r ]+)/);
  const encoded = parts
    .map((part, i) => {
      const [before, after] = [parts[i - 1], parts[i + 1]];
      if (i % 2 === 0 || !before || !after) return part;
      const isSeparator =
        before.endsWith(',') || after.startsWith(',') || STARTS_WITH_SIZE.test(after);
      return isList && isSeparator ? part : percentEncode(part);
    })
    .join('');
  // The content of an image's own data is no list of URLs, whatever colons it holds.
  if (/^data:\S*$/i.test(encoded)) return isSafeUrl(encoded, 'any', token) ? encoded : INVALID;
  return filterUrlList(text, 'any', token) === text ? encoded : INVALID;
}

/** In `srcset` and its kin, a value is either whole entries, which `vet` takes, or a part of one URL. */
export function continueUrlList(text: string, vet: (text: string) => string, token: Token): string {
  const prefix = token.text.split(/[\s;]|,$/).at(-1) as string;
  const encoded =
    urlPart(prefix) === 'start'
      ? vet(text)
      : encodeAfter(prefix, text, 'raster', false, token).replace(/[\s,;]/g, percentEncode);
  token.text += encoded;
  return encoded;
}
