import type { Locals } from '../../index.js';
import { isTime, joinPieces, type Piece, timeFormat } from '../../values/datum/show.js';
import { fold } from '../../values/text.js';

const HOUR = 3_600_000;

/** Every word that a time can show, or `undefined` in a calendar whose months and eras are not known. */
function timeWords(locals: Locals): string | undefined {
  const format = timeFormat(locals);
  if (format.resolvedOptions().calendar !== 'gregory') return undefined;
  const months = Array.from({ length: 12 }, (_, month) => Date.UTC(2000, month, 15));
  const hours = Array.from({ length: 48 }, (_, half) => (half * HOUR) / 2);
  const times = [...months, ...hours, Date.UTC(-1, 0)];
  return fold(`${times.map((time) => format.format(time)).join(' ')} t z`);
}

/** Tells whether a row has every word of the search, each in any of its cells. */
export function searchFor<Row>(
  search: string,
  cells: ReadonlyArray<(row: Row) => readonly Piece[]>,
  locals: Locals,
): (row: Row) => boolean {
  const words = [...new Set(fold(search).match(/\S+/g))];
  // Formatting a time costs more than all the rest, and most words cannot be in one.
  let timely: string[] | undefined;
  const mayBeInTime = (word: string): boolean => {
    if (!timely) {
      const known = timeWords(locals);
      const isKnown = (letters: string): boolean => known?.includes(letters) ?? true;
      timely = words.filter((each) => (each.match(/\p{L}+/gu) ?? []).every(isKnown));
    }
    return timely.includes(word);
  };

  return (row) => {
    let missing = words;
    const lookIn = (text: string): void => {
      const folded = fold(text);
      if (missing.some((word) => folded.includes(word)))
        missing = missing.filter((word) => !folded.includes(word));
    };
    const timed: (readonly Piece[])[] = [];
    for (const cell of cells) {
      if (missing.length === 0) return true;
      const pieces = cell(row);
      if (pieces.some(isTime)) timed.push(pieces);
      else lookIn(joinPieces(pieces, locals));
    }
    for (const pieces of timed) {
      if (missing.length === 0 || (pieces.length === 1 && !missing.some(mayBeInTime))) continue;
      lookIn(joinPieces(pieces, locals));
      for (const piece of pieces) if (isTime(piece)) lookIn(piece.toISOString());
    }
    return missing.length === 0;
  };
}
