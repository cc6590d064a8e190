import { RenderError } from '../../errors.js';
import { hideMarkup, Json, toJson, unicodeEscape } from '../markup.js';

export function jsonValue(value: unknown): string {
  return hideMarkup(value instanceof Json ? toJson(value.value, value.indent) : toJson(value));
}

/** As JSON, but in a JavaScript literal a plain `"__proto__"` key would set the prototype. */
export function scriptValue(value: unknown): string {
  if (Object.is(value, -0)) return '-0';
  const json = jsonValue(value);
  if (!json.includes('"__proto__":')) return json;
  return json.replace(/("[^"\\]*(?:\\.[^"\\]*)*")(:?)/g, (whole, text, colon) =>
    colon && text === '"__proto__"' ? `[${text}]:` : whole,
  );
}

export function scriptName(text: string): string {
  if (/^[\w$]*$/.test(text)) return text;
  throw new RenderError(
    'UNSAFE_VALUE',
    'This value is part of a name in a script, so it may only hold letters, digits, _ and $. ' +
      'Put it in quotes or brackets.',
  );
}

// Only \uXXXX is used, since it means the same in JSON, strings, template literals and patterns.

export const scriptString = (text: string): string =>
  text.replace(/[\0-\x1f"'`\\<>&\u2028\u2029\p{Surrogate}]/gu, unicodeEscape);

export const scriptTemplate = (text: string): string =>
  scriptString(text).replace(/[${]/g, unicodeEscape);

export const scriptComment = (text: string): string =>
  scriptString(text).replace(/\*|^\//g, unicodeEscape);

/** Matches the text literally. An empty pattern would open a comment. */
export const scriptRegex = (text: string): string =>
  text === '' ? '(?:)' : text.replace(/[^\w \x80-\u2027\u202a-\uffff]/g, unicodeEscape);

export const hideScriptEdges = (encoded: string): string =>
  encoded.replace(/^[\w/!# ;-]|-$/g, unicodeEscape);
