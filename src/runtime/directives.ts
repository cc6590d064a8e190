// Where gotmx, and so an attribute template, judges data in another way than Handlebars.

import { urlPart } from '../html/context/url.js';
import type { Token } from '../html/escape/token.js';
import { encodeAfter } from '../html/escape/url.js';
import { isTrusted, toText } from '../html/markup.js';

export const isTrue = (value: unknown): boolean =>
  value === true || (typeof value === 'string' && /^(?:true|!false)$/i.test(value));

/** A flag that is absent is false, as it is in Go. */
export const isFalse = (value: unknown): boolean =>
  (value ?? false) === false || (typeof value === 'string' && /^false$/i.test(value));

/** A map repeats as entries, and what is no collection runs once. */
export function itemsOf(value: unknown): unknown {
  if (value === undefined || value === null || Array.isArray(value)) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  const entries = value instanceof Map ? [...value] : isPlain && Object.entries(value);
  if (entries) return entries.map(([Key, Value]) => ({ Key, Value }));
  return typeof value === 'object' && Symbol.iterator in value ? value : [value];
}

/** A URL from text and values in turn, encoded as in an `href`. Whoever prints it checks its scheme. */
export function joinUrl(pieces: unknown[], token: Token): string {
  let url = '';
  let hasText = false;
  for (const [index, piece] of pieces.entries()) {
    const text = toText(piece);
    const isText = index % 2 === 0;
    const isKept = isText || isTrusted(piece) || urlPart(url) === 'start';
    url += isKept ? text : encodeAfter(url, text, 'none', !hasText, token);
    hasText ||= isText && text !== '';
  }
  return url;
}
