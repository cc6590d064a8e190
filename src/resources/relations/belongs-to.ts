// A row that points to another: its link, its picker, and searching, sorting and filtering by it.
import { sql } from 'kysely';
import type { Option, Search } from '../../admin/index.js';
import { digest } from '../../values/text.js';
import { resourceOf, type Visit } from '../context.js';
import type { Cell, Column, Reference, Sql } from '../database/schema.js';
import { type Attribute, attributeOf, isShown, type Resource } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { allowed, can, canViewAll, MAX_ASKED } from '../read/access.js';
import {
  type Order,
  selectKeys,
  selectMatching,
  selectRows,
  selectSpellings,
  sourceOf,
} from '../read/gate.js';
import { ALWAYS, allOf, anyOf, at, inBatches, matching } from '../read/sql.js';
import { linkTo, namingColumns, titleOf } from '../read/titles.js';
import { everyWord, holdsWord } from '../read/words.js';
import {
  cellsOf,
  joinCells,
  joinedCells,
  type Links,
  linkOf,
  type Row,
  type RowLink,
} from '../row.js';

const forLinks = (target: Resource, { targets }: Reference) => ({
  columns: [...namingColumns(target), ...targets],
  right: 'view',
});

/** Gives a function from a foreign key's values to the row that they point to, if the user may see it. */
export async function findTargets(visit: Visit, reference: Reference, given: Cell[][]) {
  const { to, targets } = reference;
  const target = resourceOf(visit, to);
  const tuples = [
    ...new Map(given.filter((it) => !it.includes(null)).map((it) => [joinCells(it), it])).values(),
  ];
  const rows = await selectMatching(visit, target, targets, tuples, forLinks(target, reference));
  const found = new Map(rows.map((row) => [joinCells(cellsOf(row, targets)), row]));
  const missed = tuples.filter((cells) => !found.has(joinCells(cells)));
  // Only an integer has one spelling. Of others, the database says which mean the same.
  if (rows.length > 0 && missed.length > 0 && !targets.every(({ range }) => range))
    for (const [index, cells] of (
      await selectSpellings(visit, target, targets, missed)
    ).entries()) {
      const row = cells && found.get(joinCells(cells));
      if (row) found.set(joinCells(missed[index] as Cell[]), row);
    }
  return (cells: Cell[]): Row | undefined =>
    cells.includes(null) ? undefined : found.get(joinCells(cells));
}

/** Gives rows their links to what they point to, with one query for each foreign key whose links are not known. */
export async function addLinks(
  visit: Visit,
  rows: Row[],
  references: Reference[],
  links: Links = new Map(rows[0]?.links),
): Promise<void> {
  const add = async (reference: Reference): Promise<void> => {
    const { columns, to } = reference;
    const known = links.get(reference) ?? new Map<string, RowLink | undefined>();
    const tuples = rows
      .filter((row) => !known.has(joinedCells(row, columns)))
      .map((row) => cellsOf(row, columns));
    const targetOf = await findTargets(visit, reference, tuples);
    for (const cells of tuples) {
      const target = !known.has(joinCells(cells)) && targetOf(cells);
      if (target !== false)
        known.set(joinCells(cells), target && linkTo(visit, resourceOf(visit, to), target));
    }
    links.set(reference, known);
  };
  await Promise.all([...new Set(references)].map(add));
  for (const row of rows) row.links = links;
}

export const referencesIn = (attributes: Attribute[]): Reference[] =>
  attributes.flatMap(({ reference }) => reference ?? []);

/** The columns of a composite foreign key that its picker writes: those that no other foreign key has. */
export function ownParts(resource: Resource, reference: Reference): Attribute[] {
  const others = resource.table.references.filter((other) => other !== reference);
  return reference.columns
    .filter((column) => !others.some(({ columns }) => columns.includes(column)))
    .map((column) => attributeOf(resource, column))
    .filter(({ isHidden }) => !isHidden);
}

/*
 * A picker's option has the foreign key's own value where it can. It cannot where that has several
 * parts, is hidden, or is `''`, which a form takes for no choice. Then it has the key of the row.
 */
const BY_KEY = '~~';
/** Stands for the row that a stored foreign key points to. No key starts with `%!`. */
const STORED = `${BY_KEY}%!`;

export const isByKey = (value: string): boolean => value.startsWith(BY_KEY);
export const isStoredChoice = (value: unknown): boolean => `${value}`.startsWith(STORED);

const isConcealed = (visit: Visit, { from, columns }: Reference): boolean =>
  columns.some((column) => attributeOf(resourceOf(visit, from), column).isConcealed);

const plainValue = (visit: Visit, reference: Reference, [cell, ...rest]: Cell[]) =>
  cell && rest.length === 0 && !isByKey(cell) && !isConcealed(visit, reference) ? cell : undefined;

/** The value of the option for a row that can be pointed to. */
export const optionValue = (visit: Visit, reference: Reference, target: Row): string =>
  plainValue(visit, reference, cellsOf(target, reference.targets)) ??
  BY_KEY + keyOf(resourceOf(visit, reference.to), target);

/** Loads what `storedChoice` needs. */
export function addConcealedLinks(visit: Visit, { attributes }: Resource, rows: Row[]) {
  const concealed = attributes.filter((it) => it.isConcealed && !it.isHidden);
  return addLinks(visit, rows, referencesIn(concealed));
}

/** What the picker of a stored row starts with. */
export function storedChoice(visit: Visit, reference: Reference, row: Row): Cell {
  const cells = cellsOf(row, reference.columns);
  if (cells.includes(null)) return null;
  // A digest of a hidden value could be searched for, so that of its row's link stands in.
  const mark = digest(
    isConcealed(visit, reference) ? JSON.stringify(linkOf(row, reference) ?? '') : joinCells(cells),
  );
  return plainValue(visit, reference, cells) ?? STORED + mark;
}

/** The rows that some options' values stand for, if the user may see them. */
export async function findChoices(visit: Visit, reference: Reference, values: string[]) {
  const target = resourceOf(visit, reference.to);
  const keys = values.filter(isByKey).map((value) => value.slice(BY_KEY.length));
  const keyed = await selectKeys(visit, target, keys, forLinks(target, reference));
  // Naming a hidden value would confirm a guess at it.
  const isPlain = reference.columns.length === 1 && !isConcealed(visit, reference);
  const plain = isPlain ? values.filter((value) => !isByKey(value)) : [];
  const targetOf = await findTargets(
    visit,
    reference,
    plain.map((value) => [value]),
  );
  return (value: string): Row | undefined =>
    isByKey(value) ? keyed.find((row) => BY_KEY + keyOf(target, row) === value) : targetOf([value]);
}

/** Whether the user may choose among the rows that a foreign key points to. */
export const canPick = (visit: Visit, { to }: Reference): Promise<boolean> =>
  can(visit, resourceOf(visit, to), 'list');

const titleAttributes = (target: Resource): Attribute[] =>
  [...target.titleColumns, ...target.spareTitles].map((column) => attributeOf(target, column));

async function offer(visit: Visit, reference: Reference, text: string, limit: number) {
  if (!(await canPick(visit, reference))) return [];
  const { to, targets } = reference;
  const target = resourceOf(visit, to);
  const { titleColumns, options, search, label } = target;
  const open = targets.map((column) => attributeOf(target, column)).filter(isShown);
  const searched = options.search ? search.filter((it) => !it.reference) : [];
  const places = [...new Set([...titleAttributes(target), ...searched, ...open])];
  // A row without a title is shown as its table's label and its key.
  const isLabelled =
    titleColumns.length === 0 && text.toLowerCase().startsWith(label.toLowerCase());
  const where = allOf([
    ...targets.map((column) => sql`${at(column)} is not null`),
    everyWord(isLabelled ? text.slice(label.length) : text, (word) =>
      places.map((attribute) => holdsWord(visit, attribute, word)),
    ),
  ]);
  // The shortest first, so that a title which many others contain can still be reached.
  const closeness = titleAttributes(target)
    .filter(({ kind }) => kind.isText && !kind.isShared)
    .slice(0, 1)
    .map(({ column }) => sql`length(${at(column)})`);
  const last = (isConcealed(visit, reference) ? target.key : targets).map((column) => at(column));
  const terms = text ? [...closeness, ...titleColumns.map((column) => at(column)), ...last] : last;
  const rows = await selectRows(visit, target, {
    ...forLinks(target, reference),
    where,
    order: { terms },
    limit: options.can ? limit * 25 : limit,
  });
  const titles = rows.slice(0, limit).map((row) => titleOf(visit, target, row));
  const offered = titles.map((title, index): Option => {
    const row = rows[index] as Row;
    const value = optionValue(visit, reference, row);
    // Rows that share a title, as tracks and people do, are told apart by their keys.
    const isUnique = titles.indexOf(title) === titles.lastIndexOf(title);
    return {
      value,
      text: isUnique ? title : `${title} (${isByKey(value) ? cellsOf(row, target.key) : value})`,
    };
  });
  // Sorting a large table by title would be slow, so only a list that is complete is sorted.
  if (text === '' && offered.length < limit)
    offered.sort((a, b) => a.text.localeCompare(b.text, visit.site.locale, { numeric: true }));
  return offered;
}

export const pickerSearch =
  (visit: Visit, reference: Reference): Search =>
  async ({ text, values, limit }) => {
    if (!values) return offer(visit, reference, text, limit);
    const choiceOf = await findChoices(visit, reference, values);
    return values.flatMap((value) => {
      const row = choiceOf(value);
      return row ? { value, text: titleOf(visit, resourceOf(visit, reference.to), row) } : [];
    });
  };

/** Rows whose foreign key points to the row that was chosen in a filter. */
export async function filterByChoice(visit: Visit, reference: Reference, value: string) {
  const row = isByKey(value) && (await findChoices(visit, reference, [value]))(value);
  return matching(visit, reference.columns, [row ? cellsOf(row, reference.targets) : [value]]);
}

/** The table that a column points to, if the user may learn its titles by searching and sorting. */
async function findOpenTarget(visit: Visit, { to }: Reference): Promise<Resource | undefined> {
  const target = resourceOf(visit, to);
  const isOpen =
    target.titleColumns.length > 0 &&
    (await can(visit, target, 'list')) &&
    (await can(visit, target, 'view'));
  return isOpen ? target : undefined;
}

/**
 * Narrows a target's rows, called `r`, to those that `can` lets the user view. SQL cannot ask `can`, so
 * each row is read. If there are too many, it is incomplete, and has only some of the open rows.
 */
async function narrowToOpen(visit: Visit, target: Resource, columns: Column[], where: Sql) {
  if (!target.options.can) return { condition: ALWAYS, isComplete: true };
  const rows = await selectRows(visit, target, { where, columns, limit: MAX_ASKED + 1 });
  const isComplete = rows.length <= MAX_ASKED;
  const open = await allowed(visit, target, 'view', rows);
  if (
    open.length === rows.length &&
    (isComplete || (await canViewAll(visit, target, rows[0] as Row)))
  )
    return { condition: ALWAYS, isComplete: true };
  const tuples = open.map((row) => cellsOf(row, columns));
  const condition = anyOf(
    inBatches(tuples, columns).map((some) => matching(visit, columns, some, (it) => at(it, 'r'))),
  );
  return { condition, isComplete };
}

/** A uuid or the like is longer than this, and few words are. */
const LONGEST_WORD = 20;

/** Rows that point to a row whose title holds a word. */
export async function searchByTitle(
  visit: Visit,
  attribute: Attribute,
  word: string,
): Promise<Sql> {
  const { column, isConcealed } = attribute;
  const reference = attribute.reference as Reference;
  const own = isConcealed ? [] : [holdsWord(visit, attribute, word)];
  const target = await findOpenTarget(visit, reference);
  if (!target) return anyOf(own);
  const inTitle = (alias: 't' | 'r'): Sql =>
    anyOf(titleAttributes(target).map((part) => holdsWord(visit, part, word, alias)));
  const { condition } = await narrowToOpen(visit, target, reference.targets, inTitle('t'));
  return anyOf([
    sql`${at(column)} in (select ${at(reference.targets[0] as Column, 'r')} from ${sourceOf(visit, target)} r where ${inTitle('r')} and ${condition})`,
    // A row without a title, or one that is closed, is shown by its key.
    ...(word.length > LONGEST_WORD ? own : []),
  ]);
}

/** The order of the titles that a foreign key shows, unless that would give closed ones away. */
export async function orderByTitle(visit: Visit, reference: Reference): Promise<Order | undefined> {
  const target = await findOpenTarget(visit, reference);
  if (!target) return undefined;
  const { columns, targets } = reference;
  const { condition, isComplete } = await narrowToOpen(visit, target, targets, ALWAYS);
  if (!isComplete) return undefined;
  return {
    join: sql`left join ${sourceOf(visit, target)} r on ${at(targets[0] as Column, 'r')} = ${at(columns[0] as Column)} and ${condition}`,
    terms: target.titleColumns.map((column) => at(column, 'r')),
  };
}
