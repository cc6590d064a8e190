export const splitWords = (name: string): string[] =>
  name
    .replace(/(\p{Ll}|\d)(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4')
    .toLowerCase()
    .split(/[\s_]+/)
    .filter(Boolean);

const ACRONYM = /^(?:id|url|uuid|ip|sku|isbn|vat|api|json|html)$/;

export function makeLabel(name: string, isReference = false): string {
  const words = splitWords(name);
  if (isReference && words.length > 1 && words.at(-1) === 'id') words.pop();
  const label = words.map((word) => (ACRONYM.test(word) ? word.toUpperCase() : word)).join(' ');
  return label.replace(/^./u, (first) => first.toUpperCase()) || name;
}

const PLURALS: [RegExp, string][] = [
  [/(?:ss|us|is|ics|\b(?:news|series|species|alias|canvas|gas|sms|dns|cms))$/i, '$&'],
  [/\b(movie|cookie|cache|tie)s$/i, '$1'],
  [/(ss|x|ch|sh|status|alias|\bbus)es$/i, '$1'],
  [/ies$/, 'y'],
  [/(?<=..)s$/, ''],
];

/** One of what an English plural names. Any other word stays as it is. */
export function makeSingular(label: string): string {
  const rule = PLURALS.find(([pattern]) => pattern.test(label));
  return rule ? label.replace(...rule) : label;
}

/** The names that a form, or its reader, has a use of its own for. */
const RESERVED = /^_(?:edit$|was$|once$|then$|key$|note:|charset_$|_proto__$|search:)/;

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
