import type { Locals } from '../../index.js';
import { settled } from '../../support/promises.js';
import { classify } from '../../values/datum/classify.js';
import { isChoice, sortedBy } from '../../values/datum/compare.js';
import { toBoolean, toDecimal } from '../../values/datum/convert.js';
import { compareDecimals, withoutCurrency } from '../../values/decimal.js';
import { parseTime } from '../../values/time.js';
import { columnValue, searchedIn } from './cells.js';
import { type FilterState, type Range, rangeType } from './filters.js';
import { searchFor } from './search.js';
import { type Column, cellValue, type TableState } from './state.js';

/** `undefined` for a value of another kind. */
type Test = (raw: unknown) => boolean | undefined;

const inNumbers =
  ({ from, to }: Range): Test =>
  (raw) => {
    const digits = toDecimal(classify(typeof raw === 'string' ? withoutCurrency(raw) : raw));
    if (digits === undefined) return undefined;
    return (
      compareDecimals(digits, from ?? digits) >= 0 && compareDecimals(digits, to ?? digits) <= 0
    );
  };

const inDays =
  ({ from, to, start, end }: Range): Test =>
  (raw) => {
    const value = classify(raw);
    if (value.kind === 'instant')
      return !(start && value.date < start) && !(end && value.date >= end);
    if (value.kind !== 'text' || !parseTime(value.text)) return undefined;
    // A cell shows text as it is, so its day is the one that is written.
    const day = value.text.slice(0, 10);
    return day >= (from ?? day) && day <= (to ?? day);
  };

const isFlag =
  (wanted: boolean): Test =>
  (raw) => {
    const flag = toBoolean(raw);
    return flag === undefined ? undefined : flag === wanted;
  };

function testFor<Row>(
  { filter, options, chosen = '', range }: FilterState,
  column: Column<Row> | undefined,
  locals: Locals,
): (row: Row) => boolean {
  const field = { key: filter.key };
  if (range || ('type' in filter && filter.type === 'boolean')) {
    const inRange = rangeType(filter) === 'date' ? inDays : inNumbers;
    const test = range ? inRange(range) : isFlag(chosen === 'true');
    // The column may show words for what the field holds.
    return (row) =>
      test(columnValue(column ?? field, row, locals)) ?? test(cellValue(field, row)) ?? false;
  }
  const choice = options.find(({ value }) => String(value) === chosen)?.value ?? chosen;
  return (row) => {
    const isField = isChoice(cellValue(field, row), choice);
    if (!column?.value) return isField;
    const value = cellValue(column, row);
    // The column may show a name for the code that the field and the options hold.
    return (
      isChoice(value, choice) || (isField && !options.some((other) => isChoice(value, other.value)))
    );
  };
}

/** The rows of an array that match a table's search and filters, in its order. */
export function matchingRows<Row>(
  all: readonly Row[],
  { columns, filters, query: { search, sort, descending } }: TableState<Row>,
  locals: Locals,
): readonly Row[] {
  const columnAt = (key?: string) => columns.find((column) => column.key === key);
  const tests = filters
    .filter(({ chosen, range }) => chosen !== undefined || range)
    .map((state) => testFor(state, columnAt(state.filter.key), locals));
  if (search !== '') tests.push(searchFor(search, searchedIn(columns, locals), locals));
  const rows = all.filter((row) => tests.every((test) => test(row)));
  const column = columnAt(sort);
  if (!column) return rows;
  const rank = (row: Row): unknown =>
    settled(
      column.rank ? column.rank(row) : columnValue(column, row, locals),
      'A value to sort by',
    );
  return sortedBy(rows, rank, { descending, viewer: locals });
}
