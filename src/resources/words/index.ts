import type { Words } from '../../admin/index.js';
import { de } from './de.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { zh } from './zh.js';

/** The words that the kit lacks. A model translated them. */
export const WORDS: Words = { de, fr, es, zh };
