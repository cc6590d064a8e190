import { sql } from 'kysely';
import type { TableQuery } from '../../admin/index.js';
import { can } from '../access.js';
import {
  type Column,
  isDated,
  isNumeric,
  isOpaque,
  isSortable,
  type Sql,
} from '../database/schema.js';
import { type Attribute, isShown, type Resource } from '../model/resource.js';
import { nextDay, storedTime, timeOfDate } from '../values/time.js';
import { resourceOf, type Visit } from '../visit.js';
import { allOf, anyOf, at, matching, NEVER, type Selection, sourceOf } from './select.js';

/** The table that a column points to, if the user may learn its titles by searching and sorting. */
async function openTarget(visit: Visit, { reference }: Attribute): Promise<Resource | undefined> {
  const target = reference && resourceOf(visit, reference.to);
  const isOpen =
    target?.titleColumns.length &&
    (await can(visit, target, 'list')) &&
    (await can(visit, target, 'view'));
  return isOpen ? target : undefined;
}

/** Each word must be in one of the places. No database finds a NUL, and some refuse one. */
export const everyWord = (text: string, places: (word: string) => Sql[]): Sql =>
  text.includes('\0')
    ? NEVER
    : allOf([...new Set(text.split(/\s+/))].filter(Boolean).map((word) => anyOf(places(word))));

/** A search for 1 should find row 1, not every row with that digit in its number. */
export const holdsWord = (visit: Visit, column: Column, word: string, alias?: 'r'): Sql =>
  column.identifies && (column.kind === 'integer' || isOpaque(column))
    ? matching(visit, [column], [[word]], () => at(column, alias))
    : visit.site.dialect.contains(
        at(column, alias),
        isNumeric(column) ? word.replace(visit.site.formats.point, '.') : word,
      );

export async function searchCondition(
  visit: Visit,
  { search }: Resource,
  text: string,
): Promise<Sql> {
  const targets = await Promise.all(search.map((attribute) => openTarget(visit, attribute)));
  return everyWord(text, (word) =>
    search.map(({ column, reference }, index) => {
      const target = targets[index];
      if (!target) return holdsWord(visit, column, word);
      const inTitle = anyOf(target.titleColumns.map((part) => holdsWord(visit, part, word, 'r')));
      return sql`${at(column)} in (select ${at(reference?.targets[0] as Column, 'r')} from ${sourceOf(visit, target)} r where ${inTitle})`;
    }),
  );
}

type Range = NonNullable<TableQuery['ranges']>[string];

function rangeConditions(
  { site: { dialect } }: Visit,
  column: Column,
  { from, to, start, end }: Range,
): Sql[] {
  const isText =
    dialect.name === 'sqlite' &&
    column.kind === 'instant' &&
    !/seconds$/.test(`${column.spelling}`);
  const bound = (operator: string, text: string | undefined): Sql[] => {
    if (text === undefined) return [];
    // Offsets may differ from row to row.
    if (isText) return [sql`julianday(${at(column)}) ${sql.raw(operator)} julianday(${text})`];
    const fits =
      column.kind !== 'integer' ||
      dialect.name !== 'postgres' ||
      dialect.candidates(column, text).length > 0;
    return [
      sql`${at(column)} ${sql.raw(operator)} ${fits ? dialect.value(column, text) : sql`${text}::numeric`}`,
    ];
  };
  if (!isDated(column)) return [...bound('>=', from), ...bound('<=', to)];
  if (column.kind !== 'instant')
    return [...bound('>=', from), ...bound('<', to && to < '9999-12-31' ? nextDay(to) : undefined)];
  const stored = (date: Date | undefined) =>
    date && /^(?!0000)\d/.test(date.toISOString())
      ? storedTime(column, timeOfDate(date))
      : undefined;
  return [...bound('>=', stored(start)), ...bound('<', stored(end))];
}

export function filterConditions(visit: Visit, resource: Resource, query: TableQuery): Sql[] {
  const [chosen, ranges] = [
    new Map(Object.entries(query.filters)),
    new Map(Object.entries(query.ranges ?? {})),
  ];
  return resource.filters.flatMap((attribute) => {
    const { column } = attribute;
    const [choice, range] = [chosen.get(tableKey(attribute)), ranges.get(tableKey(attribute))];
    if (range) return rangeConditions(visit, column, range);
    if (choice === undefined) return [];
    if (column.kind !== 'boolean') return matching(visit, [column], [[choice]]);
    const isTrue = visit.site.dialect.isTrue(at(column));
    return choice === 'true' ? isTrue : sql`not (${isTrue})`;
  });
}

/** A column's name in a table's URL, where some names and a leading minus mean other things. */
export const tableKey = ({ column: { name } }: Attribute): string =>
  /^(?:q|sort|page|confirmed)$|^[-_]/.test(name) ? `_${name}` : name;

export interface Order extends NonNullable<Selection['order']> {
  /** It is the order of a one-column key alone. */
  byKey?: { column: Column; descending: boolean } | undefined;
}

/** Ends in the key, so that no row is on two pages. */
export async function orderOf(
  visit: Visit,
  resource: Resource,
  { sort, descending }: TableQuery,
): Promise<Order> {
  const { key, attributes, table } = resource;
  const attribute = attributes.find((it) => tableKey(it) === sort);
  const target = attribute && (await openTarget(visit, attribute));
  const sorted = attribute && !target ? [attribute.column] : [];
  const others = attributes
    .filter((it) => attribute && isShown(it) && isSortable(it.column))
    .map(({ column }) => column);
  const columns = [...new Set([...sorted, ...(table.key.length > 0 ? table.key : others)])];
  const terms = [
    ...(target?.titleColumns.map((column) => at(column, 'r')) ?? []),
    ...columns.map((column) => at(column)),
  ];
  const [only] = key;
  return {
    terms: terms.map((term) => (descending ? sql`${term} desc` : term)),
    join:
      target &&
      sql`left join ${sourceOf(visit, target)} r on ${at(attribute.reference?.targets[0] as Column, 'r')} = ${at(attribute.column)}`,
    byKey:
      terms.length === 1 && only?.kind === 'integer' && only === columns[0]
        ? { column: only, descending }
        : undefined,
  };
}
