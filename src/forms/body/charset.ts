import { decodeAs } from '../../http/charset.js';
import { fromLatin1 } from '../../support/bytes.js';
import { truncate } from '../../values/text.js';
import { FormError } from '../form-error.js';

/** Longer than any charset's name. Messages repeat the name, and the sender chooses it. */
export const MAX_CHARSET = 80;

const BYTE_ORDER_MARKS = {
  '\xef\xbb\xbf': 'utf-8',
  '\xff\xfe': 'utf-16le',
  '\xfe\xff': 'utf-16be',
};

/** A whole document, such as JSON. A byte-order mark overrules the declared charset, and is dropped. */
export function decodeDocument(bytes: Uint8Array, declared = 'utf-8'): string {
  const start = fromLatin1(bytes.subarray(0, 3));
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark));
  return decode(bytes, marked?.[1] ?? declared, false);
}

/**
 * A field's name or value. Browsers put no byte-order mark before one, so such bytes are what was typed.
 * Only other programs send UTF-16, where the mark does say the order.
 */
export const decodeField = (bytes: Uint8Array, declared = 'utf-8'): string =>
  /^\s*(?:utf-16|ucs-2|unicode(?:f|$))/i.test(declared)
    ? decodeDocument(bytes, declared)
    : decode(bytes, declared, true);

/** Never garbles: bytes that are not text in that charset are an error. */
function decode(bytes: Uint8Array, declared: string, keepsBom: boolean): string {
  const charset = truncate(declared.trim(), MAX_CHARSET);
  try {
    return decodeAs(bytes, charset, keepsBom);
  } catch (cause) {
    if (cause instanceof RangeError)
      throw new FormError(415, `The charset "${charset}" is not supported.`, { cause });
    throw new FormError(
      400,
      `The form is not valid ${charset}. Send UTF-8, or name the charset in Content-Type.`,
      { cause },
    );
  }
}
