import { fromLatin1, toLatin1 } from '../../support/bytes.js';
import { FormError } from '../form-error.js';
import type { Budget } from './limits.js';

// The parsers on npm either need Node's streams or decode names as UTF-8, whatever the form's charset.

export interface Part {
  /** Headers are left as bytes, one to a character. */
  readonly disposition: string;
  readonly type: string | undefined;
  readonly content: Uint8Array;
}

export const malformed = (problem: string): FormError =>
  new FormError(400, `The multipart body is malformed: ${problem}.`);

const [TAB, LF, CR, SPACE, DASH] = [9, 10, 13, 32, 45];
const BLANK_LINE = Uint8Array.of(CR, LF, CR, LF);
const MAX_HEADER_BYTES = 80 * 1024;

function isAt(bytes: Uint8Array, wanted: Uint8Array, start: number): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[start + i] !== wanted[i]) return false;
  return true;
}

/** For a `wanted` that starts with a carriage return. A boundary holds no other, so this takes linear time. */
function indexOf(bytes: Uint8Array, wanted: Uint8Array, from: number): number {
  for (let i = from; i < bytes.length; i++) if (bytes[i] === CR && isAt(bytes, wanted, i)) return i;
  return -1;
}

/** The next boundary line: where its line end before it starts, and where its own starts. */
function nextBoundary(bytes: Uint8Array, delimiter: Uint8Array, from: number) {
  // The first may open the body, with no line before it.
  const opensBody = from === 0 && isAt(bytes, delimiter.subarray(2), 0);
  let start = opensBody ? -2 : indexOf(bytes, delimiter, from);
  while (start !== -1) {
    let end = start + delimiter.length;
    if (bytes[end] === DASH && bytes[end + 1] === DASH) return { start, end, isLast: true };
    while (bytes[end] === SPACE || bytes[end] === TAB) end++;
    if (bytes[end] === CR && bytes[end + 1] === LF) return { start, end, isLast: false };
    start = indexOf(bytes, delimiter, end);
  }
  throw malformed('it ends early');
}

/** `bytes` start with the end of the boundary's line. */
function parsePart(bytes: Uint8Array): Part {
  const blank = indexOf(bytes.subarray(0, MAX_HEADER_BYTES), BLANK_LINE, 0);
  // A part without content may leave out the blank line.
  const isBare = bytes.length < MAX_HEADER_BYTES && bytes.at(-2) === CR && bytes.at(-1) === LF;
  if (blank === -1 && !isBare) throw malformed("a part's headers do not end");
  const end = blank === -1 ? bytes.length : blank;
  const lines = fromLatin1(bytes.subarray(0, end)).split(/\r\n(?![ \t])/);
  const header = (name: string): string | undefined =>
    lines
      .find((line) => line.slice(0, name.length).toLowerCase() === name)
      ?.slice(name.length)
      .replaceAll('\r\n', '')
      .trim();
  return {
    disposition: header('content-disposition:') ?? '',
    type: header('content-type:'),
    content: bytes.subarray(end + BLANK_LINE.length),
  };
}

/** The parts of a body, by RFC 2046. What stands before the first and after the last is ignored. */
export function splitParts(bytes: Uint8Array, boundary: string, budget: Budget): Part[] {
  const delimiter = toLatin1(`\r\n--${boundary}`);
  const parts: Part[] = [];
  for (let before = nextBoundary(bytes, delimiter, 0); !before.isLast; ) {
    if (parts.length > budget.limits.fields + budget.limits.files) throw budget.exceeded('fields');
    const after = nextBoundary(bytes, delimiter, before.end);
    parts.push(parsePart(bytes.subarray(before.end, after.start)));
    before = after;
  }
  return parts;
}
