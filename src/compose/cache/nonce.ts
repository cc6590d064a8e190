import { escapeHtml } from '../../html/escape/html.js';
import { encodeQuery } from '../../html/escape/url.js';

// Cached HTML holds a marker where a nonce goes. Of a nonce's characters only `+`, `/` and `=` are ever
// escaped, and the marker has each of them, so every use of it shows how its own place spells them.

const SPECIALS = ['+', '/', '='];
const MARKER = /^(\w{24})\+\1\/\1=\1$/;

/** Random, so that no data can spell it. */
export function nonceMarker(): string {
  const stem = crypto.randomUUID().replaceAll('-', '').slice(0, 24);
  return ['', ...SPECIALS].map((special) => special + stem).join('');
}

/** Whether a nonce is Base64, as Content-Security-Policy demands. Only such can go into cached HTML. */
export const isBase64 = (nonce: string): boolean => /^[\w+/=.-]+$/.test(nonce);

type Encode = (text: string) => string;
const ONCE: Encode[] = [escapeHtml, encodeQuery, (text) => text];
const TWICE = ONCE.flatMap((outer) => ONCE.map((inner) => (text: string) => outer(inner(text))));

/** Shorter text could be in a page by chance. */
const MIN_RECOGNISED = 12;

export function swapNonce(html: string, from: string | undefined, to: string | undefined): string {
  if (!from || to === undefined || from.length < MIN_RECOGNISED) return html;
  const stem = MARKER.exec(from)?.[1];
  if (stem === undefined) {
    // A real nonce, or the marker of an entry that an earlier release wrote.
    return TWICE.reduce((text, encode) => text.replaceAll(encode(from), () => encode(to)), html);
  }
  if (!html.includes(stem)) return html;
  return html.replace(new RegExp(`${stem}(.{1,99}?)`.repeat(3) + stem, 'g'), (_, ...spelt) =>
    to.replace(/[+/=]/g, (special) => spelt[SPECIALS.indexOf(special)]),
  );
}
