import type { Locals } from '../../index.js';
import { classify, hexOf, plainData } from './classify.js';
import { scaleOf } from './decimal.js';

/** A value that the kit can show: a primitive, a date, or what a driver or an ORM gives. */
export type Datum =
  | string
  | number
  | bigint
  | boolean
  | Date
  | null
  | undefined
  | Uint8Array
  | ArrayBuffer
  | ReadonlySet<unknown>
  | ReadonlyMap<unknown, unknown>
  | { toJSON(): unknown }
  | { toPostgres(): string }
  | { readonly _bsontype: string };

/** Text, or a time that is still to be put in the reader's language and zone. */
export type Piece = string | Date;

const MAX_BYTES = 16;

function pieceOf(raw: unknown): Piece {
  // Written out, 1e300 would fill the page.
  if (typeof raw === 'number') return String(raw);
  const value = classify(raw);
  switch (value.kind) {
    case 'nothing':
      return '';
    case 'boolean':
      return value.flag ? 'Yes' : 'No';
    case 'instant': {
      // The page's format has no era, so 44 BC would pass for AD 44.
      const year = value.date.getUTCFullYear();
      return year < 1 || year > 9999 ? value.date.toISOString() : value.date;
    }
    case 'binary': {
      const { bytes } = value;
      const start = `0x${hexOf(bytes.subarray(0, MAX_BYTES))}`;
      return bytes.length > MAX_BYTES ? `${start}… (${bytes.length} bytes)` : start;
    }
    case 'list':
      return JSON.stringify(plainData(raw));
    case 'json':
      return JSON.stringify(value.json);
    default:
      return value.text;
  }
}

/** What a value shows. It is never a Renderable, whatever the value looks like. */
export function piecesOf(raw: unknown): Piece[] {
  const value = typeof raw === 'object' ? classify(raw) : undefined;
  const pieces = value?.kind === 'list' ? value.items.map(pieceOf) : [pieceOf(raw)];
  const shown = pieces.filter((piece) => piece !== '');
  return shown.length > 1 ? shown.flatMap((piece) => [', ', piece]).slice(1) : shown;
}

export const localeOf = (locals: Locals): string | undefined =>
  (locals.locale ?? undefined) as string | undefined;

const timeFormats = new WeakMap<Locals, Intl.DateTimeFormat>();

/** The format of the template `admin/time`. */
export function timeFormat(locals: Locals): Intl.DateTimeFormat {
  let format = timeFormats.get(locals);
  if (!format) {
    const timeZone = (locals.timeZone ?? undefined) as string | undefined;
    const options = { dateStyle: 'medium', timeStyle: 'short', timeZone } as const;
    format = new Intl.DateTimeFormat(localeOf(locals), options);
    timeFormats.set(locals, format);
  }
  return format;
}

export const joinPieces = (pieces: readonly Piece[], locals: Locals): string =>
  pieces
    .map((piece) => (typeof piece === 'string' ? piece : timeFormat(locals).format(piece)))
    .join('');

export const shownText = (raw: unknown, locals: Locals): string =>
  joinPieces(piecesOf(raw), locals);

/** Beyond these, `Intl.NumberFormat` rounds or overflows. */
const GROUPABLE = /^-?\d{1,300}(?:\.\d{1,20})?$/;

/** As `shownText`, but a number has the locale's separators. It keeps every digit. */
export function shownFigure(raw: unknown, locals: Locals): string {
  const value = classify(raw);
  if (value.kind !== 'number' || !GROUPABLE.test(value.text)) return shownText(raw, locals);
  const scale = scaleOf(value.text);
  const options = { minimumFractionDigits: scale, maximumFractionDigits: scale };
  return new Intl.NumberFormat(localeOf(locals), options).format(value.text as `${number}`);
}
