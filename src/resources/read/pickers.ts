import { sql } from 'kysely';
import type { Option, Search } from '../../admin/index.js';
import { allowed, can } from '../access.js';
import { isOutage } from '../database/failures.js';
import type { Column, Reference } from '../database/schema.js';
import { attributeOf, isShown, type Resource } from '../model/resource.js';
import { cellOf, resourceOf, type Visit } from '../visit.js';
import { everyWord, holdsWord } from './conditions.js';
import { allOf, at, encoded, fetchRows, rowOf, selectRows, sourceOf } from './select.js';
import { forTitles, shortened, titleOf, titlesByValue } from './titles.js';

/** Whether the user may choose among the rows that a foreign key points to. */
export const canPick = (visit: Visit, { to }: Reference): Promise<boolean> =>
  can(visit, resourceOf(visit, to), 'list');

/** Rows that share a title, as tracks and people do, are told apart by their keys. */
const distinct = (options: Option[]): Option[] =>
  options.map((option) =>
    options.some((other) => other !== option && other.text === option.text)
      ? { ...option, text: `${option.text} (${option.value})` }
      : option,
  );

async function offer(
  visit: Visit,
  { to, targets }: Reference,
  text: string,
  limit: number,
): Promise<Option[]> {
  const resource = resourceOf(visit, to);
  if (!(await can(visit, resource, 'list'))) return [];
  const target = targets[0] as Column;
  const { titleColumns, options, search, label } = resource;
  const searched = options.search
    ? search.filter((it) => !it.reference).map(({ column }) => column)
    : [];
  const places = [
    ...new Set([
      ...titleColumns,
      ...searched,
      ...(isShown(attributeOf(resource, target)) ? [target] : []),
    ]),
  ];
  // A row without a title is shown as its table's label and its key.
  const words =
    titleColumns.length === 0 && text.toLowerCase().startsWith(label.toLowerCase())
      ? text.slice(label.length)
      : text;
  const where = allOf([
    sql`${at(target)} is not null`,
    everyWord(words, (word) => places.map((column) => holdsWord(visit, column, word))),
  ]);
  // The shortest first, so that a title which many others contain can still be reached.
  const closeness =
    text === ''
      ? []
      : titleColumns
          .filter(({ kind, choices }) => kind === 'text' && !choices)
          .slice(0, 1)
          .map((it) => sql`length(${at(it)})`);
  const terms =
    text === ''
      ? [at(target)]
      : [...closeness, ...[...titleColumns, target].map((column) => at(column))];
  const found = await selectRows(visit, resource, {
    ...forTitles(resource, targets),
    where,
    order: { terms },
    limit: options.can ? limit * 25 : limit,
  });
  const rows = (await allowed(visit, resource, 'view', found)).slice(0, limit);
  const offered = rows.map((row) => ({
    value: `${cellOf(row, target)}`,
    text: titleOf(visit, resource, row),
  }));
  // Sorting a large table by title would be slow, so only a list that is complete is sorted.
  if (text === '' && offered.length < limit)
    offered.sort((a, b) => a.text.localeCompare(b.text, visit.site.locale, { numeric: true }));
  return distinct(offered);
}

async function name(visit: Visit, reference: Reference, values: string[]): Promise<Option[]> {
  const titleFor = await titlesByValue(visit, reference, values);
  return values.flatMap((value) => {
    const title = titleFor(value);
    return title ? { value, text: title.text } : [];
  });
}

export const searchIn =
  (visit: Visit, reference: Reference): Search =>
  ({ text, values, limit }) =>
    values ? name(visit, reference, values) : offer(visit, reference, text, limit);

/** For a form, which must come back with its input even while the database is away. */
export const lenientSearchIn =
  (visit: Visit, reference: Reference): Search =>
  async (query, context) => {
    try {
      return await searchIn(visit, reference)(query, context);
    } catch (error) {
      if (query.values && isOutage(visit.site.dialect, error)) return [];
      throw error;
    }
  };

/** Chooses among the values that a column holds. */
export const searchValues =
  (visit: Visit, resource: Resource, column: Column): Search =>
  async ({ text, values, limit }) => {
    if (values) return values.map((value) => ({ value, text: shortened(value, 80) }));
    const where = allOf([
      sql`${at(column)} is not null`,
      everyWord(text, (word) => [holdsWord(visit, column, word)]),
    ]);
    const found = await fetchRows(
      visit,
      sql`select ${encoded(visit, [column], 't')} from (
        select distinct ${at(column)} from ${sourceOf(visit, resource)} t where ${where} order by 1 limit ${sql.lit(limit)}) t`,
    );
    return found
      .flatMap((record) => cellOf(rowOf(record, [column]), column) || [])
      .map((value) => ({ value, text: shortened(value, 80) }));
  };
