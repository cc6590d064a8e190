import { type Column, isDated, isOpaque, type Table } from '../database/schema.js';
import { singularOf, wordsOf } from './names.js';
import { type Attribute, isOrdinary } from './resource.js';

const MAX_LISTED = 7;
const MAX_FILTERS = 4;

/** Text that says more about a row than, say, its street. */
const TELLING = /(?:email|status|type|kind|role|category|country)$/i;

const isText = ({ column, reference }: Attribute): boolean => column.kind === 'text' && !reference;

const PROSE =
  /(?:^|[_ ])(?:body|content|description|notes?|comments?|bio|summary|message|text|details)$/i;

export const isLongText = ({ kind, name, length, choices }: Column): boolean =>
  kind === 'text' &&
  !choices &&
  ((length ?? 0) > 500 || PROSE.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_')));

/** The columns that most likely name a row. */
export function guessTitle(table: Table, attributes: Attribute[]): Column[] {
  const texts = attributes.filter((it) => isOrdinary(it) && isText(it)).map(({ column }) => column);
  const named = (pattern: RegExp) => texts.find(({ name }) => pattern.test(wordsOf(name).join('')));
  const [first, last] = [named(/^(?:first|given)name$/), named(/^(?:last|family|sur)name$/)];
  const plain = named(/^(?:full|display|company)?name$/);
  if (!plain && first && last) return [first, last];
  const own = wordsOf(table.name)
    .join('')
    .replace(/(?:ies|e?s|y)$/, '');
  // WordPress has `post_title` in `wp_posts`.
  const noun = singularOf(wordsOf(table.name).at(-1) ?? '');
  const prefixed = (word: string) =>
    texts.find(({ name }) => wordsOf(name).join('') === noun + word);
  const found =
    plain ??
    named(/^(?:title|label|subject|headline|username)$/) ??
    ['title', 'name', 'subject', 'label', 'login'].map(prefixed).find(Boolean) ??
    texts.find(
      ({ name }) => /name$|title$/i.test(name) && wordsOf(name).join('').startsWith(own),
    ) ??
    named(/^(?:email|code|slug|sku|number|reference)$/) ??
    texts.find((column) =>
      table.constraints.some(
        ({ rule, columns }) => rule === 'unique' && columns.length === 1 && columns[0] === column,
      ),
    ) ??
    (table.columns.length === 2 ? texts.find(({ identifies }) => !identifies) : undefined);
  return found ? [found] : [];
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
    const { column } = attribute;
    if (table.key.includes(column) || title.includes(column)) return 0;
    if (isOpaque(column) || column.kind === 'json' || isLongText(column)) return 3;
    return isText(attribute) && !column.choices && !TELLING.test(column.name) ? 2 : 1;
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
  attributes.filter(
    (it) =>
      isOrdinary(it) &&
      (isText(it) ||
        (it.reference
          ? listed.includes(it)
          : table.key.includes(it.column) && !isOpaque(it.column))),
  );

export function defaultFilters(attributes: Attribute[]): Attribute[] {
  const shown = attributes.filter(isOrdinary);
  return [
    ...shown.filter(
      ({ column, options }) => column.kind === 'boolean' || column.choices || options.options,
    ),
    ...shown.filter(({ reference, options }) => reference && !options.options),
    ...shown.filter(({ column, reference }) => isDated(column) && !reference).slice(0, 1),
  ].slice(0, MAX_FILTERS);
}
