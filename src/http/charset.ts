import { toUtf8 } from '../support/bytes.js';

/** A parameter of a header such as Content-Type. */
export function parameterOf(header: string, name: string): string | undefined {
  for (const [, key, quoted, bare] of header.matchAll(
    /;\s*([\w*-]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^;\s]*))/g,
  )) {
    if (key?.toLowerCase() === name) return quoted?.replaceAll('\\"', '"') ?? bare;
  }
  return undefined;
}

/** Throws a RangeError for an unknown charset, and a TypeError for bytes that are not text in it. */
export function decodeAs(bytes: Uint8Array, charset: string, keepsBom = false): string {
  const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: keepsBom });
  if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
  // In one call, some releases of Node read it as Latin-1 and lose the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

const MULTI_BYTE = /^(?:gbk|gb18030|big5|euc-..|iso-2022-jp|shift_jis)$/;

function singleByteTable(charset: string): Map<string, number> {
  const table = new Map<string, number>();
  // The web reads these labels as Windows-1252, but other readers take them at their word.
  const last = /ascii/i.test(charset) ? 127 : 255;
  const isLatin1 = /^(?:iso-?8859-1|latin-?1)$/i.test(charset);
  for (let byte = 0; byte <= last; byte++) {
    try {
      table.set(
        isLatin1 ? String.fromCharCode(byte) : decodeAs(Uint8Array.of(byte), charset),
        byte,
      );
    } catch {
      // Not every byte is assigned.
    }
  }
  return table;
}

function toUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** Text as bytes in UTF-8, UTF-16 or a single-byte charset. A character that it lacks is an error. */
export function encodeAs(text: string, charset: string): Uint8Array {
  const { encoding } = new TextDecoder(charset);
  if (encoding === 'utf-8') return toUtf8(text);
  if (encoding === 'utf-16be') return toUtf16(text, false);
  if (encoding === 'utf-16le')
    return toUtf16(/^utf-16$/i.test(charset) ? text.replace(/^\ufeff?/, '\ufeff') : text, true);
  if (MULTI_BYTE.test(encoding))
    throw new RangeError(
      `Text cannot be written as ${charset}. Encode it yourself, and use \`binary\`.`,
    );
  const table = singleByteTable(charset);
  return Uint8Array.from(text, (char) => {
    const byte = table.get(char);
    if (byte === undefined)
      throw new RangeError(`${JSON.stringify(char)} cannot be written as ${charset}. Use UTF-8.`);
    return byte;
  });
}
