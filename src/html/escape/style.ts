import type { Token } from './token.js';
import { encodePath, encodeQuery, filterUrl, percentEncode } from './url.js';

/** Not a value of any property, so the browser drops the declaration that holds it. */
const INERT = 'invalid';

const FUNCTIONS = new RegExp(
  '^(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color|color-mix|light-dark|calc|min|max|clamp|var|env|' +
    'minmax|repeat|fit-content|(?:repeating-)?(?:linear|radial|conic)-gradient|cubic-bezier|steps|' +
    '(?:translate|scale|rotate|skew|matrix)(?:[xyz]|3d)?|perspective|blur|brightness|contrast|' +
    'drop-shadow|grayscale|hue-rotate|invert|opacity|saturate|sepia|circle|ellipse|inset|polygon)$',
  'i',
);

function hasOnlySafeCalls(value: string): boolean {
  let depth = 0;
  for (const [found, name] of value.matchAll(/(?<![\w-])([\w-]*)\(|\)/g)) {
    if (found === ')') depth--;
    else if (name ? FUNCTIONS.test(name) : depth > 0) depth++;
    else return false;
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** Passes numbers, names, colours and harmless functions. */
export function styleBareValue(text: string): string {
  const isSafe =
    /^[\w \t\n#%.,+*/!()\u00a0-\uffff-]*$/.test(text) &&
    !/\/\*|^[*/]|\/$/.test(text) &&
    hasOnlySafeCalls(text);
  return isSafe ? text : INERT;
}

/** Also passes simple quoted names, as in a list of fonts. */
export function styleValue(text: string): string {
  const bare = text.replace(/"[\w .\u00a0-\uffff-]*"|'[\w .\u00a0-\uffff-]*'/g, ' ');
  return styleBareValue(bare) === bare ? text : INERT;
}

const hexEscape = (char: string): string => `\\${char.charCodeAt(0).toString(16)} `;

export const styleString = (text: string): string =>
  text.replace(/[\0-\x1f"'\\<>&*;{}()]|^\//g, hexEscape);

export const styleUrl = (text: string, token: Token): string =>
  filterUrl(text, 'any', token).replace(/[\0- "'()\\<>{}*\x7f]/g, percentEncode);

const inParentheses = (url: string): string => url.replace(/[()*]/g, percentEncode);

export const styleUrlPath = (text: string): string =>
  inParentheses(encodePath(text).replaceAll(':', '%3A'));

/** Right after a slash, a second one could start a host. */
export const styleUrlSegment = (text: string): string => styleUrlPath(text).replace(/^\//, '%2F');

export const styleUrlQuery = (text: string): string => inParentheses(encodeQuery(text));

export const hideStyleEdges = (encoded: string): string => encoded.replace(/^[a-z/#;]/i, hexEscape);
