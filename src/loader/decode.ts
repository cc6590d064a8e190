import { isUtf8 } from 'node:buffer';
import { RenderError } from '../errors.js';

function utf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

/** A file's text, the same whichever byte-order mark and line ends it was saved with. */
export function decode(bytes: Buffer, file: string): string {
  const refuse = (problem: string, line?: number): RenderError =>
    new RenderError('INVALID_ENCODING', `${problem} Save it as UTF-8.`, { file, line });

  const encoding = utf16(bytes) ?? 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8')
      throw refuse('The file is marked as UTF-16, but is not valid UTF-16.');
    if (!bytes.includes(0)) {
      const lines = bytes.toString('latin1').split('\n');
      const line = lines.findIndex((part) => !isUtf8(Buffer.from(part, 'latin1'))) + 1;
      throw refuse(
        'The file is not UTF-8; it looks like Windows-1252 or another legacy encoding.',
        line,
      );
    }
    text = '\0';
  }
  if (text.includes('\0')) {
    throw refuse(
      'The file holds NUL bytes: it is binary, UTF-32, or UTF-16 without a byte-order mark.',
    );
  }
  return text.replace(/\r\n?/g, '\n');
}
