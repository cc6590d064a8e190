/*
 * A selected value starts with a letter that says what follows. That also keeps plugins which parse
 * results from touching it.
 *   t  text
 *   b  binary data: its size, a colon, and hexadecimal digits for all of it or its start
 *   c  text that was cut: its size, a colon, and its start in one of the other forms
 *   r, f  a floating-point number of 64 bits, and one of 32
 *   u, l, g  text in hexadecimal: UTF-8, and UTF-16 with the little or the big end first
 */

/** Follows each value where many are packed into one text. NULL is then the empty text. */
export const SEPARATOR = 31;

export const HEX = /^0x(?:[\da-f]{2})*$/i;

const ENCODINGS: Record<string, string> = { u: 'utf-8', l: 'utf-16le', g: 'utf-16be' };
const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

const digitAt = (hex: string, index: number): number => {
  const code = hex.charCodeAt(index);
  return (code & 15) + (code > 57 ? 9 : 0);
};

export function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(hex.length >> 1);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = digitAt(hex, 2 * index) * 16 + digitAt(hex, 2 * index + 1);
  return bytes;
}

export const isBinary = (encoded: unknown): boolean =>
  typeof encoded === 'string' && encoded[0] === 'b';

/** The size in bytes of a value of which only the start was selected. */
export function sizeIfCut(encoded: unknown): number | undefined {
  if (typeof encoded !== 'string' || (encoded[0] !== 'c' && encoded[0] !== 'b')) return undefined;
  const colon = encoded.indexOf(':');
  const size = Number(encoded.slice(1, colon));
  return encoded[0] === 'c' || encoded.length - colon - 1 < 2 * size ? size : undefined;
}

/** The fewest digits that mean the same 32-bit number. */
function shortestSingle(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(Number(value.toPrecision(9)));
}

export function decode(encoded: unknown): string | null {
  if (typeof encoded !== 'string') return encoded === null ? null : String(encoded);
  const letter = encoded.charAt(0);
  if (letter === 't') return encoded.slice(1);
  if (letter === 'b') return `0x${encoded.slice(encoded.indexOf(':') + 1).toLowerCase()}`;
  if (letter === 'r') return String(Number(encoded.slice(1).replace('Inf', 'Infinity')));
  if (letter === 'f') return shortestSingle(Number(encoded.slice(1)));
  if (letter === 'c') return decode(encoded.slice(encoded.indexOf(':') + 1));
  const decoder = decoders.get(letter) ?? new TextDecoder(ENCODINGS[letter], { ignoreBOM: true });
  decoders.set(letter, decoder);
  return decoder.decode(fromHex(encoded.slice(1)));
}
