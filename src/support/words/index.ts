import { de } from './de.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { type Blanks, languageOf, lookUp, type Reader, type Words } from './look-up.js';
import { zh } from './zh.js';

export type { Reader, Words };

/** A language model translated these, and no native speaker has checked them. */
const SHIPPED: Words = { de, es, fr, zh };

/**
 * An English text in the language of `locals.locale`, from `locals.words` or the kit's own words.
 * Templates have a helper of the same name.
 *
 * @example
 * wordFor(locals, 'Add {item}', { item: 'track' });
 */
export const wordFor = (locals: Reader, english: string, blanks: Blanks = {}): string =>
  lookUp(locals, english, blanks, SHIPPED);

export const languageFor = (locals: Reader): string => languageOf(locals, SHIPPED);
