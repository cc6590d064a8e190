import { toHex } from '../../support/bytes.js';
import { type Reader, wordFor } from '../../support/words/index.js';
import { decimalPlaces } from '../decimal.js';
import { classify, isInvalidDate, plainData } from './classify.js';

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

/** Whose language and zone a value is shown in. A render's locals fit. */
export interface Viewer extends Reader {
  readonly timeZone?: unknown;
}

/** The kit's own words for a value, such as Yes. */
export class Phrase {
  constructor(
    readonly english: string,
    readonly blanks: Record<string, string> = {},
  ) {}

  textFor(viewer: Viewer): string {
    return wordFor(viewer, this.english, this.blanks);
  }

  toJSON(): string {
    return this.textFor({});
  }
}

const [YES, NO, INVALID_DATE] = [new Phrase('Yes'), new Phrase('No'), new Phrase('Invalid Date')];

/** Text; or a phrase or a time that is still to be put in the reader's language and zone. */
export type Piece = string | Phrase | Date;

const MAX_BYTES = 16;

const [FIRST_TIME, LAST_TIME] = [Date.parse('0001-01-01'), Date.parse('9999-12-31T23:59:59.999Z')];

/** The page's format has no era, so 44 BC would pass for AD 44. */
export const isOrdinaryTime = (date: Date): boolean =>
  date.getTime() >= FIRST_TIME && date.getTime() <= LAST_TIME;

function toPiece(raw: unknown): Piece {
  // Written out, 1e300 would fill the page.
  if (typeof raw === 'number') return String(raw);
  if (typeof raw === 'string' || raw instanceof Phrase) return raw;
  const value = classify(raw);
  switch (value.kind) {
    case 'nothing':
      return '';
    case 'boolean':
      return value.flag ? YES : NO;
    case 'instant':
      return isOrdinaryTime(value.date) ? value.date : value.date.toISOString();
    case 'binary': {
      const { bytes } = value;
      const start = `0x${toHex(bytes.subarray(0, MAX_BYTES))}`;
      return bytes.length > MAX_BYTES
        ? new Phrase('{start}… ({size} bytes)', { start, size: String(bytes.length) })
        : start;
    }
    case 'list':
      return JSON.stringify(plainData(raw));
    case 'json':
      return JSON.stringify(value.json);
    default:
      return isInvalidDate(raw) ? INVALID_DATE : value.text;
  }
}

/** What a value shows. It is never a Renderable, whatever the value looks like. */
export function toPieces(raw: unknown): Piece[] {
  const value = typeof raw === 'object' ? classify(raw) : undefined;
  const pieces = value?.kind === 'list' ? value.items.map(toPiece) : [toPiece(raw)];
  const shown = pieces.filter((piece) => piece !== '');
  return shown.length > 1 ? shown.flatMap((piece) => [', ', piece]).slice(1) : shown;
}

export const readLocale = (viewer: Viewer): string | undefined =>
  (viewer.locale ?? undefined) as string | undefined;

const timeFormats = new WeakMap<Viewer, Intl.DateTimeFormat>();

/** The format of the template `admin/time`. */
export function timeFormat(viewer: Viewer): Intl.DateTimeFormat {
  let format = timeFormats.get(viewer);
  if (!format) {
    const timeZone = (viewer.timeZone ?? undefined) as string | undefined;
    const options = { dateStyle: 'medium', timeStyle: 'short', timeZone } as const;
    format = new Intl.DateTimeFormat(readLocale(viewer), options);
    timeFormats.set(viewer, format);
  }
  return format;
}

export const isTime = (piece: Piece): piece is Date =>
  typeof piece !== 'string' && !(piece instanceof Phrase);

export const joinPieces = (pieces: readonly Piece[], viewer: Viewer): string =>
  pieces
    .map((piece) => {
      if (typeof piece === 'string') return piece;
      return piece instanceof Phrase ? piece.textFor(viewer) : timeFormat(viewer).format(piece);
    })
    .join('');

export const shownText = (raw: unknown, viewer: Viewer): string =>
  joinPieces(toPieces(raw), viewer);

/** Beyond these, `Intl.NumberFormat` rounds or overflows. */
const GROUPABLE = /^-?\d{1,300}(?:\.\d{1,20})?$/;

/** As `shownText`, but a number has the locale's separators. It keeps every digit. */
export function shownFigure(raw: unknown, viewer: Viewer): string {
  const value = classify(raw);
  if (value.kind !== 'number' || !GROUPABLE.test(value.text)) return shownText(raw, viewer);
  const scale = decimalPlaces(value.text);
  const options = { minimumFractionDigits: scale, maximumFractionDigits: scale };
  return new Intl.NumberFormat(readLocale(viewer), options).format(value.text as `${number}`);
}
