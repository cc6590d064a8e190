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

const PLURALS: [RegExp, string][] = [
  [/(?:ss|us|is|ics|\b(?:news|series|species|alias|canvas|gas|sms|dns|cms))$/i, '$&'],
  [/\b(movie|cookie|cache|tie)s$/i, '$1'],
  [/(ss|x|ch|sh|status|alias|\bbus)es$/i, '$1'],
  [/ies$/, 'y'],
  [/(?<=..)s$/, ''],
];

/** One of what an English plural names. Any other word stays as it is. */
export function singularOf(label: string): string {
  const rule = PLURALS.find(([pattern]) => pattern.test(label));
  return rule ? label.replace(...rule) : label;
}

const KEYS =
  'api|app|access|activation|auth|client|confirmation|consumer|encryption|license|licence|master|private|priv|recovery|reset|session|signing|ssh|verification';
const CODES = 'activation|auth|backup|confirmation|recovery|reset|verification';
const SECRET = new RegExp(
  `passw(?:or)?[dt]|passphrase|(?:secret|token)s?(?:hash|key)?\\b|\\b(?:pwd?|pass|passcode|salt|t?otp|jwt|credentials?|session ?data|(?:${KEYS}) ?keys?|(?:${CODES}) ?codes?)\\b`,
);

/** Says something about a secret, as `password_changed_at` and `token_type` do. */
const ABOUT = /^(?:is|has) | (?:at|on|date|time|expires|expiry|count|type)$/;

/** Numbers, flags and times give nothing away. A UUID, JSON or an array holds text, and may. */
export function isSecret({ name, kind }: Column): boolean {
  const words = wordsOf(name).join(' ');
  const holdsText = ['text', 'binary', 'parsed', 'json', 'unknown'].includes(kind);
  return holdsText && SECRET.test(words.replace(/\d/g, ' ')) && !ABOUT.test(words);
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
