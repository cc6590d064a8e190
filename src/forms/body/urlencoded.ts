import { fromLatin1, toLatin1 } from '../../support/bytes.js';
import { decodeField } from './charset.js';
import type { Budget } from './limits.js';
import type { Entry } from './request.js';

const percentDecoded = (text: string): Uint8Array =>
  toLatin1(
    text
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
  );

/** `URLSearchParams` knows only UTF-8, and turns anything else into U+FFFD without a word. */
export function parseUrlencoded(
  bytes: Uint8Array,
  declared: string | undefined,
  budget: Budget,
): Entry[] {
  const text = fromLatin1(bytes).replace(/^\xef\xbb\xbf/, '');
  const charset = declared ?? /(?:^|&)_charset_=([\w-]+)/.exec(text)?.[1];
  const entries: Entry[] = [];
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    const [name = '', value = ''] = pair
      .split(/=(.*)/s, 2)
      .map((part) => decodeField(percentDecoded(part), charset));
    budget.spendField(name);
    entries.push([name, value]);
  }
  return entries;
}
