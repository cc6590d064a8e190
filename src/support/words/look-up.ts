type Plural = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/**
 * Translations by language tag, and then by the English text. One with a `{count}` may have plural forms.
 *
 * @example
 * const words: Words = { nl: { Next: 'Volgende', '{count} rows': { one: 'Eén rij', other: '{count} rijen' } } };
 */
export type Words = Readonly<Record<string, Readonly<Record<string, string | Plural>>>>;

/** Who is reading. A render's locals fit. */
export interface Reader {
  readonly locale?: unknown;
  readonly words?: unknown;
}

export type Blanks = Readonly<Record<string, unknown>>;

const MAX_SUBTAGS = 16;

/** RFC 4647's lookup: `zh-Hant-TW`, then `zh-Hant`, then `zh`. */
export function fallbacksOf(tag: string): string[] {
  const parts = tag.toLowerCase().split('-', MAX_SUBTAGS);
  // A single letter only introduces what follows it, as in `de-x-formal`.
  return parts
    .flatMap((part, index) => (part.length > 1 ? parts.slice(0, index + 1).join('-') : []))
    .reverse();
}

/** As for `Intl`, a locale may be a list. */
const tagOf = (locale: unknown): string =>
  String((Array.isArray(locale) ? locale[0] : locale) ?? 'en');

const MAX_TAGS = 200;
const namesByTag = new Map<string, string[]>();

function namesFor(tag: string): string[] {
  let names = namesByTag.get(tag);
  if (!names) {
    if (namesByTag.size >= MAX_TAGS) namesByTag.clear();
    names = [...fallbacksOf(tag), 'en'];
    namesByTag.set(tag, names);
  }
  return names;
}

/** The reader's languages that there are words for, the most exact first, and last English. */
function dictionariesOf({ locale, words }: Reader, shipped: Words) {
  const given = words ? [words as Words].flat().reverse() : [];
  const found: [tag: string, Words[string]][] = [];
  for (const name of namesFor(tagOf(locale)))
    for (const each of [...given, shipped])
      for (const tag of Object.keys(each ?? {}))
        if (tag.toLowerCase() === name) found.push([tag, each[tag] ?? {}]);
  return found;
}

/** The language that a reader is given: their own if it has words, and otherwise English. */
export function languageOf(reader: Reader, shipped: Words): string {
  const [tag = 'en'] = dictionariesOf(reader, shipped)[0] ?? [];
  return tag === 'en' ? tag : tagOf(reader.locale);
}

function translationOf(reader: Reader, english: string, count: unknown, shipped: Words): string {
  for (const [tag, dictionary] of dictionariesOf(reader, shipped)) {
    const entry = Object.hasOwn(dictionary, english) ? dictionary[english] : undefined;
    if (entry === undefined) continue;
    if (typeof entry === 'string') return entry;
    if (typeof entry?.other === 'string')
      return entry[new Intl.PluralRules(tag).select(Number(count))] ?? entry.other;
    throw new TypeError(
      `The "${tag}" word for "${english}" must be text, or plural forms that include \`other\`.`,
    );
  }
  return english;
}

/** An English text in the reader's language, with its `{blanks}` filled in. The reader's own words come first. */
export function lookUp(reader: Reader, english: string, blanks: Blanks, shipped: Words): string {
  const text = translationOf(reader, english, blanks.count, shipped);
  if (!text.includes('{')) return text;
  return text.replace(/\{(\w+)\}/g, (whole, name) => {
    if (!Object.hasOwn(blanks, name)) return whole;
    const value = blanks[name];
    return typeof value === 'number' || typeof value === 'bigint'
      ? value.toLocaleString((reader.locale ?? undefined) as string | undefined)
      : String(value ?? '');
  });
}
