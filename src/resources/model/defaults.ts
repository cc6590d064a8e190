import { areUnique, type Column, type Table } from '../database/schema.js';
import { makeSingular, splitWords } from './names.js';
import { type Attribute, isOrdinary } from './resource.js';

const MAX_LISTED = 7;
const MAX_FILTERS = 4;

/** Text that says more about a row than, say, its street. */
const TELLING = /(?:email|status|type|kind|role|category|country)$/i;

const isText = ({ kind, reference }: Attribute): boolean => kind.isText && !reference;

const textColumns = (attributes: Attribute[]): Column[] =>
  attributes.filter((it) => isOrdinary(it) && isText(it)).map(({ column }) => column);

const joined = (name: string): string => splitWords(name).join('');

/** The columns that most likely name a row. */
export function guessTitle(table: Table, attributes: Attribute[]): Column[] {
  const texts = textColumns(attributes);
  const named = (pattern: RegExp) => texts.find(({ name }) => pattern.test(joined(name)));
  const [first, last] = [named(/^(?:first|given)name$/), named(/^(?:last|family|sur)name$/)];
  const plain = named(/^(?:full|display|company)?name$/);
  if (!plain && first && last) return [first, last];
  const own = joined(table.name).replace(/(?:ies|e?s|y)$/, '');
  // WordPress has `post_title` in `wp_posts`.
  const noun = makeSingular(splitWords(table.name).at(-1) ?? '');
  const prefixed = (word: string) => texts.find(({ name }) => joined(name) === noun + word);
  const found =
    plain ??
    named(/^(?:title|label|subject|headline|username)$/) ??
    ['title', 'name', 'subject', 'label', 'login'].map(prefixed).find(Boolean) ??
    texts.find(({ name }) => /name$|title$/i.test(name) && joined(name).startsWith(own)) ??
    named(/^(?:email|code|slug|sku|number|reference)$/) ??
    texts.find(({ name }) => joined(name) === noun) ??
    texts.find((column) => !table.key.includes(column) && areUnique(table, [column])) ??
    (table.columns.length === 2 ? texts.find(({ identifies }) => !identifies) : undefined);
  return found ? [found] : [];
}

const SPARE_TITLES = [
  /^(?:user|nick|screen)name$|^(?:user)?login$|^handle$/,
  /^(?:user)?email(?:address)?$/,
  /^(?:slug|code|sku)$/,
];

/** What names a row whose title is blank, such as a person who gave no name. */
export function guessSpareTitles(attributes: Attribute[], title: Column[]): Column[] {
  const others = textColumns(attributes).filter((column) => !title.includes(column));
  return SPARE_TITLES.flatMap(
    (pattern) => others.find(({ name }) => pattern.test(joined(name))) ?? [],
  );
}

/** The columns that a title function reads, which are what SQL can sort and search it by. */
export function columnsReadBy(
  title: (row: Record<string, unknown>) => unknown,
  table: Table,
): Column[] {
  const read = new Set<unknown>();
  try {
    title(new Proxy({}, { get: (_row, name) => (read.add(name) ? 'a' : '') }));
  } catch {
    // It wanted a real value. What it read until then is still the best guess.
  }
  return [...read].flatMap((name) => table.columns.find((column) => column.name === name) ?? []);
}

/** As many as fit a screen: what names the row first, then figures and links before other text. */
export function defaultList(table: Table, attributes: Attribute[], title: Column[]): Attribute[] {
  const rank = (attribute: Attribute): number => {
    const { column, kind, reference } = attribute;
    if (table.key.includes(column) || title.includes(column)) return 0;
    if (!kind.isSortable || kind.room(attribute) === 'block') return 3;
    return kind.room(attribute) === 'line' && !reference && !TELLING.test(column.name) ? 2 : 1;
  };
  const shown = attributes.filter(isOrdinary);
  const chosen = shown.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_LISTED);
  return shown.filter((attribute) => chosen.includes(attribute));
}

export const defaultSearch = (
  table: Table,
  attributes: Attribute[],
  listed: Attribute[],
): Attribute[] =>
  attributes.filter(isOrdinary).filter((attribute) => {
    const { kind, reference, column } = attribute;
    if (table.key.includes(column) && !reference) return true;
    if (reference || kind.searching === 'if listed') return listed.includes(attribute);
    return kind.searching === 'always';
  });

export function defaultFilters(attributes: Attribute[]): Attribute[] {
  const shown = attributes.filter(isOrdinary);
  const all = new Set([
    ...shown.filter(({ kind, options }) => kind.isShared || options.options),
    ...shown.filter(({ reference }) => reference),
    ...shown
      .filter(({ kind, reference }) => kind.filter?.type === 'date' && !reference)
      .slice(0, 1),
  ]);
  return [...all].slice(0, MAX_FILTERS);
}
