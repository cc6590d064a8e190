const encoder = new TextEncoder();

/** Where there is a `Buffer`, it is several times as fast on short texts. */
export const toUtf8 = (text: string): Uint8Array =>
  globalThis.Buffer?.from(text) ?? encoder.encode(text);

/** Each character, which must be below 256, as one byte. */
export function toLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Each byte as one character. `TextDecoder` takes Latin-1 for Windows-1252, which changes some. */
export function fromLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 4096)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 4096));
  return text;
}

export const toBase64Url = (bytes: Uint8Array): string =>
  btoa(fromLatin1(bytes)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

/** Reads either alphabet, with or without padding. */
export const fromBase64 = (text: string): Uint8Array =>
  toLatin1(atob(text.replaceAll('-', '+').replaceAll('_', '/')));

export function concatBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let end = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, end);
    end += chunk.length;
  }
  return bytes;
}

const HEX_DIGITS = /* @__PURE__ */ toUtf8('0123456789abcdef');

export function toHex(bytes: Uint8Array): string {
  const digits = new Uint8Array(2 * bytes.length);
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] as number;
    digits[2 * index] = HEX_DIGITS[byte >> 4] as number;
    digits[2 * index + 1] = HEX_DIGITS[byte & 15] as number;
  }
  return new TextDecoder().decode(digits);
}
