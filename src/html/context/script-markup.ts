// A script's string that holds tags is likely to be parsed as HTML, by `innerHTML` or its kin.

/** What opens a tag or a comment, as it is written in a string. A value may bring the tag's name. */
const TAG = String.raw`(?:<|\\x3c|\\u003c)(?:!--|(?:\\?\/)?(?:[a-z][\w:-]*(?:[\s/>\\'"]|$)|$))`;
const TAG_HERE = new RegExp(TAG, 'iy');
const TAG_ANYWHERE = new RegExp(TAG, 'i');
const JOIN_HERE = /\s*\+/y;

const quoted = (quote: string): string => `${quote}(?:[^${quote}\\\\]|\\\\.)*${quote}?`;
const OPERAND = `(?:[\\w$.]+|${['"', "'", '`'].map(quoted).join('|')})`;
const JOINED = new RegExp(String.raw`^${OPERAND}(?:\s*\+\s*${OPERAND})*`, 's');

function matchesAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

export const isTagAt = (text: string, index: number): boolean => matchesAt(TAG_HERE, text, index);

export const isJoinAt = (text: string, index: number): boolean => matchesAt(JOIN_HERE, text, index);

export const isString = (mode: string): boolean => mode === '"' || mode === "'" || mode === '`';

/** Whether a value here is joined to HTML, by the text before it or by the text `ahead`. */
export function isAmidMarkup(
  state: { mode: string; inMarkup?: true | undefined },
  ahead: string,
): boolean {
  const { mode, inMarkup } = state;
  if (mode !== 'code' && !isString(mode)) return false;
  if (inMarkup) return true;
  // Read from the value on, the string is whole again once it has its opening quote.
  const strings = JOINED.exec(mode === 'code' ? `_${ahead}` : mode + ahead)?.[0] ?? '';
  return TAG_ANYWHERE.test(`${strings}.`);
}
