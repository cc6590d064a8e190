import { decodeAs } from '../../http/charset.js';
import { fromLatin1 } from '../../support/bytes.js';
import { FormError } from '../form-error.js';

/** Never garbles: bytes that are not text in that charset are an error. A byte-order mark overrules it. */
export function decodeText(bytes: Uint8Array, declared = 'utf-8'): string {
  const marked = { '\xef\xbb\xbf': 'utf-8', '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' };
  const start = fromLatin1(bytes.subarray(0, 3));
  const charset = Object.entries(marked).find(([mark]) => start.startsWith(mark))?.[1] ?? declared;
  try {
    return decodeAs(bytes, charset);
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
