const TRUE = /^(?:1|t|true|y|yes|on)$/i;
const FALSE = /^(?:0|f|false|n|no|off)$/i;

/** Reads a boolean as a form or a database spells it. Any other text gives `undefined`. */
export function parseBoolean(text: string): boolean | undefined {
  if (TRUE.test(text)) return true;
  return FALSE.test(text) ? false : undefined;
}

export type BooleanSpelling = [no: string, yes: string];

const SPELLINGS: BooleanSpelling[] = [
  ['0', '1'],
  ['false', 'true'],
  ['FALSE', 'TRUE'],
  ['False', 'True'],
  ['f', 't'],
  ['F', 'T'],
  ['n', 'y'],
  ['N', 'Y'],
  ['no', 'yes'],
  ['NO', 'YES'],
  ['No', 'Yes'],
  ['off', 'on'],
];

/** The pair that a stored text belongs to, so that its opposite can be written in the same way. */
export const findSpelling = (text: string): BooleanSpelling | undefined =>
  SPELLINGS.find((pair) => pair.includes(text));
