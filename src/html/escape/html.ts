import { hasHtml, isTrusted, toText } from '../markup.js';

const SPECIAL = /[&<>"'`=]/;

/** Escapes text for HTML, with the same result as Handlebars' `escapeExpression`. */
export function escapeHtml(text: string): string {
  // Starting a regular expression costs as much as looking at a dozen characters.
  if (text.length > 12) return SPECIAL.test(text) ? replaceSpecial(text) : text;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code <= 96 && IS_SPECIAL[code] === 1) return replaceSpecial(text);
  }
  return text;
}

function replaceSpecial(text: string): string {
  let out = '';
  let done = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const reference = code <= 96 ? REFERENCES[code] : '';
    if (reference === '') continue;
    out += text.slice(done, i) + reference;
    done = i + 1;
  }
  return out + text.slice(done);
}

const REFERENCES: string[] = Array.from({ length: 97 }, () => '');
for (const [char, reference] of Object.entries({
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
  '`': '&#x60;',
  '=': '&#x3D;',
})) {
  REFERENCES[char.charCodeAt(0)] = reference;
}

const IS_SPECIAL = Uint8Array.from(REFERENCES, (reference) => Number(reference !== ''));

const numericReference = (char: string): string =>
  `&#x${(char.codePointAt(0) as number).toString(16).toUpperCase()};`;

export const escapeUnquoted = (text: string): string =>
  escapeHtml(text).replace(/[\t\n\f\r ]/g, numericReference);

/** Hides the first and last character of escaped text where they could extend a delimiter. */
export const hideEdges = (html: string): string =>
  hideEnd(html.replace(/^[\w/!# \t\n\f\r;-]/, numericReference));

export const hideEnd = (html: string): string => html.replace(/[-!\]]$/, numericReference);

// The two commonest places have escapers of their own, which V8 can inline.

export function inText(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return `${value}`;
  return hasHtml(value) ? `${value.toHTML()}` : escapeHtml(toText(value));
}

export function inAttribute(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return `${value}`;
  return isTrusted(value) ? `${value.toHTML()}` : escapeHtml(toText(value));
}
