import { randomUUID } from 'node:crypto';
import { escapeHtml } from '../../html/escape/html.js';
import { scriptString } from '../../html/escape/script.js';
import { encodeQuery } from '../../html/escape/url.js';

/** Random, so that no data can spell it. How its `=` comes out shows how each use was escaped. */
export const nonceMarker = (): string => `${randomUUID().replaceAll('-', '')}=`;

const ENCODINGS = [escapeHtml, encodeQuery, scriptString];

/** Shorter text could be in a page by chance. */
const MIN_RECOGNISED = 12;

export function swapNonce(html: string, from: string | undefined, to: string | undefined): string {
  if (from === undefined || to === undefined || from.length < MIN_RECOGNISED) return html;
  return ENCODINGS.reduce((text, encode) => text.replaceAll(encode(from), () => encode(to)), html);
}
