import { closest, distance } from 'fastest-levenshtein';
import type { Column } from '../database/schema.js';

export const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll}|\d)(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4')
    .toLowerCase()
    .split(/[\s_]+/)
    .filter(Boolean);

const ACRONYM = /^(?:id|url|uuid|ip|sku|isbn|vat|api|json|html)$/;

export function labelOf(name: string, isReference = false): string {
  const words = wordsOf(name);
  if (isReference && words.length > 1 && words.at(-1) === 'id') words.pop();
  const label = words.map((word) => (ACRONYM.test(word) ? word.toUpperCase() : word)).join(' ');
  return label.replace(/^./u, (first) => first.toUpperCase()) || name;
}

const SECRET =
  /passw(?:or)?[dt]|passphrase|(?:secret|token)s?(?:hash|key)?\b|\b(?:pwd?|pass|salt|(?:api|private|access) ?key)\b/;

export function isSecret({ name, kind }: Column): boolean {
  const words = wordsOf(name).join(' ');
  // The number of a row in a table of tokens gives nothing away.
  return SECRET.test(words.replace(/\d/g, ' ')) && !(kind === 'integer' && / id$/.test(words));
}

/** The error for a name that is not among those known. `where` is the option that holds it. */
export function unknownName(
  what: string,
  name: unknown,
  where: string,
  known: string[],
): TypeError {
  const text = String(name);
  const plain = (other: string): string => other.toLowerCase().replaceAll('_', '');
  const nearest = known.find((other) => plain(other) === plain(text)) ?? closest(text, known);
  const isNear =
    known.length > 0 && distance(plain(text), plain(nearest)) <= Math.max(2, text.length / 2);
  const hint = isNear
    ? `Did you mean "${nearest}"?`
    : `There are: ${known.slice(0, 30).join(', ') || 'none'}.`;
  return new TypeError(`${where}: there is no ${what} "${text}". ${hint}`);
}

/** Checks each option's name and type. A misspelt `scope` must not leave a table open. */
export function checkOptions(given: unknown, types: Record<string, string>, where: string): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new TypeError(`${where} must be an object.`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(types, name)) throw unknownName('option', name, where, Object.keys(types));
    const type = Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value;
    if (value !== undefined && !types[name]?.split(' or ').includes(type))
      throw new TypeError(`${where}.${name} must be of the type ${types[name]}, not ${type}.`);
  }
}

/** The names that a form, or its reader, has a use of its own for. */
const RESERVED = /^_(?:edit$|was$|then$|key$|note:|charset_$|_proto__$|search:)/;

/** A field is named after its column, unless a form would read that name as something else. */
export function fieldName(name: string, others: readonly string[]): string {
  const steps = name.split('.');
  const isPath =
    steps.length <= 4 &&
    steps.every((step) => /\D/.test(step) && step !== '__proto__') &&
    !others.some((other) => other !== name && `${name}.`.startsWith(`${other}.`));
  const unsafe = steps.length === 1 || isPath ? /[[\]%\0-\x1f]/g : /[.[\]%\0-\x1f]/g;
  const escaped = (char: string): string => `%${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const safe = name.replace(unsafe, escaped);
  return RESERVED.test(safe) || safe in Object.prototype ? safe.replace(/^./, escaped) : safe;
}
