/** Two 32-bit multiplicative hashes. It tells a changed text from an unchanged one, and guards nothing. */
export function digest(text: string): string {
  let [low, high] = [0x811c9dc5, text.length];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x5bd1e995);
  }
  return `${(low >>> 0).toString(36)}-${(high >>> 0).toString(36)}`;
}

/** The start of a text, without half a surrogate pair at its end. */
export const clip = (text: string, length: number): string =>
  text.slice(0, Math.max(0, length)).replace(/\p{Surrogate}$/u, '');

/** A text of at most `length` characters, of which the last is `…` if it was longer. */
export const truncate = (text: string, length: number): string =>
  text.length > length ? `${clip(text, length - 1)}…` : text;

/** Trims a text, but leaves a U+FEFF at its start, which JavaScript alone counts as a space. */
export function trimSpaces(text: string): string {
  const trimmed = text.trim();
  const mark = trimmed === '' ? -1 : text.lastIndexOf('\ufeff', text.indexOf(trimmed));
  return mark < 0 ? trimmed : text.slice(text.indexOf('\ufeff')).trimEnd();
}

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Unicode keeps each script's digits in a run from zero, and some runs follow each other. */
function digitValue(char: string): number {
  const code = char.codePointAt(0) as number;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before++;
  return before % 10;
}

/** Any script's digits, and the signs that other keyboards type, as ASCII. */
export const toAscii = (text: string): string =>
  text.replace(/[^ -~]/gu, (char) => {
    if (/\p{Nd}/u.test(char)) return String(digitValue(char));
    if (/[＋，－．／：]/.test(char)) return char.normalize('NFKC');
    if (/[−–]/.test(char)) return '-';
    if (/\p{Zs}/u.test(char)) return ' ';
    if (/\p{Bidi_Control}/u.test(char)) return '';
    return char === '’' ? "'" : char;
  });

const ASCII = /^[\0-\x7f]*$/;

/** Marks that people leave out when they type. Any other, as in パ, й or कि, makes another letter. */
const OPTIONAL_MARKS = new RegExp(
  [
    /(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+/u,
    // Stress, and the dots of ё.
    /(?<=[аеиоуыэюяіє])[\u0300\u0301]|(?<=е)\u0308/u,
    // Hebrew's points; Arabic's vowels, and the hamza of an alef.
    /(?=\p{M})[\u0591-\u05c7]|[\u064b-\u0652]|\u0670|\u0640|(?<=\u0627\p{M}{0,2})[\u0653-\u0655]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** Unicode does not take these apart. */
const SPELLINGS: Record<string, string> = {
  æ: 'ae',
  ð: 'd',
  đ: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  ø: 'o',
  œ: 'oe',
  ß: 'ss',
  þ: 'th',
  ŧ: 't',
  ς: 'σ',
};
const SPELLED = new RegExp(`[${Object.keys(SPELLINGS).join('')}]`, 'g');

/** Text without the differences that a search overlooks: case, accents, width, and styles of quote. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text
    .replace(/[‘’‚‛ʻʼ´′]/g, "'")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(OPTIONAL_MARKS, '')
    .replace(SPELLED, (letter) => SPELLINGS[letter] as string)
    .replace(/[“”„‟]/g, '"')
    .replace(/[‐-―−]/g, '-')
    .normalize('NFC');
}
