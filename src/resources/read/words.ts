import type { Visit } from '../context.js';
import type { Sql } from '../database/schema.js';
import type { Attribute } from '../model/resource.js';
import { type Alias, allOf, anyOf, at, matching, NEVER } from './sql.js';

/** No database finds a NUL, and some refuse one. */
export const splitSearch = (text: string): string[] | undefined =>
  text.includes('\0') ? undefined : [...new Set(text.split(/\s+/))].filter(Boolean);

/** Each word must be in one of the places. */
export function everyWord(text: string, places: (word: string) => Sql[]): Sql {
  const words = splitSearch(text);
  return words ? allOf(words.map((word) => anyOf(places(word)))) : NEVER;
}

export function holdsWord(visit: Visit, attribute: Attribute, word: string, alias?: Alias): Sql {
  const { column, kind } = attribute;
  return (
    kind.search(attribute, at(column, alias), word, visit.site) ??
    matching(visit, [column], [[word]], () => at(column, alias))
  );
}
