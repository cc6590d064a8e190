import type { Locals } from '../../index.js';
import { isThenable } from '../../support/promises.js';
import { classify } from '../../values/datum/classify.js';
import { isTime, joinPieces, type Piece, toPieces } from '../../values/datum/show.js';
import { type Content, flattenContent, isRenderable, readable } from '../content.js';
import { piecesIn } from './content-text.js';
import { type Column, cellValue } from './state.js';

/** What a column's `cell` gave, as it is shown. Mixed kinds are no list but a phrase, such as `[5, 'kg']`. */
export function cellContent(given: Content): Content {
  const parts = flattenContent(given);
  return readable(parts, parts.length > 1 && !parts.some(isRenderable) && isOfOneKind(parts));
}

const isOfOneKind = (values: unknown[]): boolean =>
  new Set(values.map((value) => classify(value).kind)).size === 1;

/** The value to sort by and to export. A column that has only a `cell` has what that shows. */
export function columnValue<Row>(column: Column<Row>, row: Row, locals: Locals): unknown {
  if (!column.cell || column.value || column.key in Object(row)) return cellValue(column, row);
  const parts = flattenContent(column.cell(row));
  if (parts.length <= 1 && !isRenderable(parts[0])) return parts[0];
  const pieces = piecesIn(cellContent(parts), locals);
  return pieces.length === 1 && pieces.every(isTime) ? pieces[0] : joinPieces(pieces, locals);
}

/** Where a search looks: in each column's value, and then in what each `cell` shows. */
export function searchedIn<Row>(
  columns: readonly Column<Row>[],
  locals: Locals,
): ((row: Row) => Piece[])[] {
  const values = columns.map((column) => (row: Row) => {
    const value = cellValue(column, row);
    // An ORM's lazy relation, which only a `cell` can wait for.
    return isThenable(value) ? [] : toPieces(value);
  });
  const cells = columns
    .filter(({ cell }) => cell)
    .map((column) => (row: Row) => {
      try {
        return piecesIn(cellContent(column.cell?.(row)), locals);
      } catch {
        // It fails the page that shows this row, and need not fail every search as well.
        return [];
      }
    });
  return [...values, ...cells];
}
