import { advanceContent } from './content.js';
import { type State, type Trace, textState } from './state.js';

const SCRIPT_MARKS = /<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi;

/** Finds the end tag. In a script, `<!-- <script>` makes the tokenizer pass over the next one. */
function findEnd(state: State, text: string): { index: number; escapeLevel: number } {
  if (state.tag === 'plaintext') return { index: -1, escapeLevel: 0 };
  if (state.tag !== 'script') {
    return {
      index: text.search(new RegExp(`</${state.tag}[\\t\\n\\f\\r />]`, 'i')),
      escapeLevel: 0,
    };
  }
  let { escapeLevel } = state;
  for (const { 0: mark, index } of text.matchAll(SCRIPT_MARKS)) {
    if (mark === '<!') escapeLevel ||= 1;
    else if (mark === '-->') escapeLevel = 0;
    else if (mark[1] !== '/') escapeLevel &&= 2;
    else if (escapeLevel === 2) escapeLevel = 1;
    else return { index, escapeLevel };
  }
  return { index: -1, escapeLevel };
}

function tailOf(text: string, tag: string, escapeLevel: number): string {
  const marks = tag === 'script' ? ['</script', '<!-'] : [`</${tag}`];
  if (escapeLevel > 0) marks.push('<script', '--');
  let tail = text.slice(-12).toLowerCase();
  while (tail && !marks.some((mark) => mark.startsWith(tail))) tail = tail.slice(1);
  return tail;
}

/** Reads the content of a script, a style, a textarea or their kin, up to its end tag. */
export function readRawText(state: State, rest: string, trace: Trace): [State, number] {
  const text = state.tail + rest;
  const { index, escapeLevel } = findEnd(state, text);
  if (index !== -1) {
    const next: State = { ...textState(state.foreign), mode: 'beforeName', isEndTag: true };
    Object.assign(trace, { text: '', isFresh: true });
    return [next, index + 2 + state.tag.length - state.tail.length];
  }
  const content = advanceContent(state.content, rest, trace);
  return [
    { ...state, content, escapeLevel, tail: tailOf(text, state.tag, escapeLevel) },
    rest.length,
  ];
}
