/*
 * A selected value starts with a letter that says what follows. That also keeps plugins which parse
 * results from touching it.
 *   t  text
 *   b  binary data: its size, a colon, and hexadecimal digits
 *   u, l, g  text in hexadecimal: UTF-8, and UTF-16 with the little or the big end first
 */

export const SHOWN_BYTES = 16;

export const HEX = /^0x(?:[\da-f]{2})*$/i;

const ENCODINGS: Record<string, string> = { u: 'utf-8', l: 'utf-16le', g: 'utf-16be' };
const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

const digitAt = (hex: string, index: number): number => {
  const code = hex.charCodeAt(index);
  return (code & 15) + (code > 57 ? 9 : 0);
};

export function bytesOf(hex: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(hex.length >> 1);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = digitAt(hex, 2 * index) * 16 + digitAt(hex, 2 * index + 1);
  return bytes;
}

export const isBinary = (encoded: unknown): boolean =>
  typeof encoded === 'string' && encoded[0] === 'b';

export function decode(encoded: unknown): string | null {
  if (typeof encoded !== 'string') return encoded === null ? null : String(encoded);
  const [letter, rest] = [encoded.charAt(0), encoded.slice(1)];
  if (letter === 't') return rest;
  if (letter === 'b') {
    const [size, hex = ''] = rest.split(':');
    return `0x${hex.toLowerCase()}${hex.length < 2 * Number(size) ? `… (${size} B)` : ''}`;
  }
  const decoder = decoders.get(letter) ?? new TextDecoder(ENCODINGS[letter], { ignoreBOM: true });
  decoders.set(letter, decoder);
  return decoder.decode(bytesOf(rest));
}
