import { isJoinAt, isString, isTagAt } from './script-markup.js';

/** Where JavaScript's tokenizer stands. */
export interface ScriptState {
  readonly mode: 'code' | '"' | "'" | '`' | 'regex' | 'class' | 'line' | 'block' | 'jsx';
  /** A last character whose meaning depends on the next: one of `\ / $ *`. */
  readonly pending: string;
  /** The name, keyword or number being read. */
  readonly word: string;
  /** The last token, as far as it decides what `/`, `{` and a keyword mean. */
  readonly last:
    | 'statement'
    | 'operator'
    | 'minus'
    | 'arrow'
    | 'value'
    | 'dot'
    | 'control'
    | 'declare';
  /**
   * What is open: `(`, `i` for a condition's, `{` for a block, `o` for an object, `$` for `${`
   * (`%` amid markup), `?` for a conditional, and `f` for a function or class that is an expression.
   */
  readonly open: string;
  /** The string, or one that is joined to it by `+`, has held a tag. Absent otherwise, since places are stored. */
  readonly inMarkup?: true | undefined;
}

type Cursor = { -readonly [Key in keyof ScriptState]: ScriptState[Key] };

export const SCRIPT_START: ScriptState = {
  mode: 'code',
  pending: '',
  word: '',
  last: 'statement',
  open: '',
};

const KEYWORDS = new Map<string, ScriptState['last']>([
  ...'if while for with'.split(' ').map((word) => [word, 'control'] as const),
  ...'var let const function class'.split(' ').map((word) => [word, 'declare'] as const),
  ...'do else try finally break continue debugger'
    .split(' ')
    .map((word) => [word, 'statement'] as const),
  ...'return typeof instanceof in of new delete void throw case yield await default extends'
    .split(' ')
    .map((word) => [word, 'operator'] as const),
]);

const NOTABLE_WORDS = [...KEYWORDS.keys(), 'async'];

export const isKeyword = (word: string): boolean => KEYWORDS.has(word);

const WORD = /[\w$#\\]|[^\s\0-\x7f]/;
const LINE_END = /[\n\r\u2028\u2029]/;

export function advanceScript(state: ScriptState, text: string): ScriptState {
  if (state.mode === 'jsx') return state;
  const js: Cursor = { ...state };
  for (let i = 0; i < text.length; i++) {
    if (js.mode === 'code') i = readCode(js, text, i);
    else i = readLiteral(js, text, i);
  }
  if (js.word && !NOTABLE_WORDS.some((keyword) => keyword.startsWith(js.word))) {
    js.word = /^\d/.test(js.word) ? '0' : '_';
  }
  return js;
}

/** Decides a trailing `/` that is known not to start a comment. */
export function settleSlash(state: ScriptState): ScriptState {
  if (state.mode !== 'code' || state.pending !== '/') return state;
  return state.last === 'value' || state.last === 'declare'
    ? { ...state, pending: '', last: 'operator' }
    : { ...state, pending: '', mode: 'regex' };
}

/** Reads the character at `i`, and returns the index of the last one that it used. */
function readCode(js: Cursor, text: string, i: number): number {
  const char = text[i] as string;
  if (js.pending === '/') {
    if (char !== '/' && char !== '*') {
      Object.assign(js, settleSlash(js));
      return i - 1;
    }
    js.pending = '';
    js.mode = char === '/' ? 'line' : 'block';
    return i;
  }
  if (WORD.test(char) || (char === '.' && /^\d+$/.test(js.word))) {
    js.word += char;
    return i;
  }
  if (js.word) endWord(js);
  if (/\s/.test(char)) return i;
  if (js.inMarkup && !/[+."'`]/.test(char)) js.inMarkup = undefined;

  if (text.startsWith('<!--', i) || (text.startsWith('-->', i) && startsLine(text, i))) {
    js.mode = 'line';
  } else if (text.startsWith('++', i) || text.startsWith('--', i)) {
    if (js.last !== 'value') js.last = 'operator';
    return i + 1;
  } else if (text.startsWith('<<', i)) {
    js.last = 'operator';
    return i + 1;
  } else if (/^<[a-z>]/i.test(text.slice(i, i + 2)) && /operator|arrow|statement/.test(js.last)) {
    // JSX is not followed, so nothing after it has a known place.
    js.mode = 'jsx';
    return text.length;
  } else if (text.startsWith('=>', i)) {
    js.last = 'arrow';
    return i + 1;
  } else if (char === '?' && /^\?(?:\?|\.(?!\d))/.test(text.slice(i, i + 3))) {
    js.last = text[i + 1] === '.' ? 'dot' : 'operator';
    return i + 1;
  } else if (text.startsWith('...', i)) {
    js.last = 'operator';
    return i + 2;
  } else {
    readPunctuator(js, char);
  }
  return i;
}

function startsLine(text: string, index: number): boolean {
  let i = index - 1;
  while (text[i] === ' ' || text[i] === '\t') i--;
  return LINE_END.test(text[i] ?? '');
}

function endWord(js: Cursor): void {
  const { word, last } = js;
  js.word = '';
  if (word === 'await' && last === 'control') return;
  if (word === 'async' && last !== 'dot') return;
  if (/^(?:function|class)$/.test(word) && /operator|minus|arrow/.test(last)) js.open += 'f';
  const isName =
    last === 'dot' || (word === 'of' && !(last !== 'operator' && js.open.endsWith('i')));
  js.last = isName ? 'value' : (KEYWORDS.get(word) ?? 'value');
}

function readPunctuator(js: Cursor, char: string): void {
  const top = js.open.at(-1);
  switch (char) {
    case '"':
    case "'":
    case '`':
      js.mode = char;
      return;
    case '/':
      js.pending = '/';
      return;
    case '(':
      js.open += js.last === 'control' ? 'i' : '(';
      js.last = 'operator';
      return;
    case '{':
      js.open += js.last === 'operator' || js.last === 'minus' ? 'o' : '{';
      js.last = 'statement';
      return;
    case ')':
    case '}':
      js.open = js.open.slice(0, -1);
      js.last = top === '(' || top === 'o' ? 'value' : 'statement';
      if (top === '$' || top === '%') js.mode = '`';
      if (top === '%') js.inMarkup = true;
      if (top === '{' && js.open.endsWith('f')) {
        js.open = js.open.slice(0, -1);
        js.last = 'value';
      }
      return;
    case '?':
      js.open += '?';
      js.last = 'operator';
      return;
    case ':':
      // After `f`, the keyword was only an object's key.
      if (top === '?' || top === 'f') js.open = js.open.slice(0, -1);
      js.last = top === undefined || top === '{' ? 'statement' : 'operator';
      return;
    default:
      js.last = AFTER.get(char) ?? 'operator';
  }
}

const AFTER = new Map<string, ScriptState['last']>([
  [']', 'value'],
  [';', 'statement'],
  ['.', 'dot'],
  ['-', 'minus'],
]);

function readLiteral(js: Cursor, text: string, i: number): number {
  const char = text[i] as string;
  const { mode, pending } = js;
  js.pending = '';
  if ((char === '<' || char === '\\') && isString(mode) && isTagAt(text, i)) js.inMarkup = true;
  if (mode === 'line') {
    if (LINE_END.test(char)) js.mode = 'code';
  } else if (mode === 'block') {
    if (pending === '*' && char === '/') js.mode = 'code';
    else if (char === '*') js.pending = '*';
  } else if (pending === '\\') {
    return text.startsWith('\r\n', i) ? i + 1 : i;
  } else if (char === '\\' || (mode === '`' && char === '$')) {
    js.pending = char;
  } else if (pending === '$' && char === '{') {
    js.open += js.inMarkup ? '%' : '$';
    js.mode = 'code';
    js.last = 'operator';
  } else if (mode === 'regex' && char === '[') {
    js.mode = 'class';
  } else if (mode === 'class' && char === ']') {
    js.mode = 'regex';
  } else if (char === (mode === 'regex' ? '/' : mode) || (mode !== '`' && char === '\n')) {
    js.mode = 'code';
    js.last = 'value';
    if (js.inMarkup && !isJoinAt(text, i + 1)) js.inMarkup = undefined;
  }
  return i;
}
