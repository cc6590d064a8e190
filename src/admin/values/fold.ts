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
