import { advanceContent, attributeContent } from './content.js';
import { afterTag } from './elements.js';
import { decodeReferences } from './entities.js';
import { attributeKind, shortenAttribute, shortenTag } from './names.js';
import { readRawText } from './raw-text.js';
import { inForeign, type Mode, PLAIN, type State, type Trace, textState } from './state.js';

/** Reads from the start of `text`, and gives the next state and how many characters it used. */
type Reader = (state: State, text: string, trace: Trace, inTemplate: boolean) => [State, number];

/** Follows the HTML standard's tokenizer through a stretch of static text. */
export function advance(start: State, text: string, trace: Trace, inTemplate = false): State {
  let state = start;
  for (let rest = text; rest !== ''; ) {
    const [next, used] = readers[state.mode](state, rest, trace, inTemplate);
    state = next;
    rest = rest.slice(used);
  }
  return { ...state, tag: shortenTag(state.tag), attribute: shortenAttribute(state.attribute) };
}

const lengthOf = (pattern: RegExp, text: string): number => pattern.exec(text)?.[0].length ?? 0;
const SPACE = /^[\t\n\f\r ]+/;

function restart(trace: Trace): void {
  trace.text = '';
  trace.isFresh = true;
}

export const betweenAttributes = (state: State): State => ({
  ...state,
  mode: 'beforeName',
  attribute: '',
  isDynamic: false,
  quote: '',
  tail: '',
  content: PLAIN,
  scriptType: state.scriptType ?? (state.content.kind === 'type' ? state.content.text : undefined),
});

export const openValue = (state: State, quote: string): State => ({
  ...state,
  mode: 'value',
  attribute: '',
  quote,
  content: attributeContent(attributeKind(state.tag, state.attribute)),
});

/** Reads up to a closing delimiter, which may have begun in the state's tail. */
function readUntil(end: RegExp, tail: RegExp): Reader {
  return (state, rest) => {
    const text = state.tail + rest;
    const found = end.exec(text);
    if (!found) return [{ ...state, tail: tail.exec(text.slice(-6))?.[0] ?? '' }, rest.length];
    return [textState(state.foreign), found.index + found[0].length - state.tail.length];
  };
}

/** Reads on in a tag's or attribute's name. */
function readName(field: 'tag' | 'attribute', pattern: RegExp): Reader {
  return (state, text, trace) => {
    const part = text.slice(0, lengthOf(pattern, text));
    trace.text += part;
    const named = state.isDynamic
      ? state
      : { ...state, [field]: state[field] + part.toLowerCase() };
    if (part === text) return [named, part.length];
    restart(trace);
    const mode = field === 'tag' ? 'beforeName' : 'afterName';
    return [{ ...named, mode, isDynamic: false }, part.length];
  };
}

const readers: Record<Mode, Reader> = {
  text(state, text, trace) {
    const index = text.indexOf('<');
    if (index === -1) return [state, text.length];
    restart(trace);
    return [{ ...state, mode: 'tagOpen' }, index + 1];
  },

  tagOpen(state, text) {
    const outside = textState(state.foreign);
    if (/^[a-z]/i.test(text)) return [{ ...state, mode: 'tagName' }, 0];
    if (state.isEndTag || text[0] === '?') return [{ ...outside, mode: 'bogusComment' }, 0];
    if (text[0] === '/') return [{ ...state, isEndTag: true }, 1];
    return text[0] === '!' ? [{ ...state, mode: 'declaration' }, 1] : [outside, 0];
  },

  tagName: readName('tag', /^[^\t\n\f\r />]+/),
  name: readName('attribute', /^[^\t\n\f\r />=]+/),

  beforeName(state, text, trace, inTemplate) {
    const skipped = lengthOf(/^[\t\n\f\r /]+/, text);
    const char = text[skipped];
    if (skipped > 0) restart(trace);
    if (char === undefined) return [{ ...state, tail: text.endsWith('/') ? '/' : '' }, skipped];
    if (char === '>') {
      const isSelfClosing = (text[skipped - 1] ?? state.tail) === '/';
      return [afterTag(state, isSelfClosing, inTemplate), skipped + 1];
    }
    trace.text += char;
    return [{ ...state, mode: 'name', tail: '', attribute: char.toLowerCase() }, skipped + 1];
  },

  afterName(state, text, trace) {
    const skipped = lengthOf(SPACE, text);
    if (skipped > 0) restart(trace);
    if (skipped === text.length) return [state, skipped];
    if (text[skipped] === '=') return [{ ...state, mode: 'beforeValue' }, skipped + 1];
    // An attribute without a value still counts, as an empty one.
    return [betweenAttributes(openValue(state, '')), skipped];
  },

  beforeValue(state, text, trace) {
    const skipped = lengthOf(SPACE, text);
    const char = text[skipped];
    if (char === undefined) return [state, skipped];
    const quote = char === '"' || char === "'" ? char : '';
    if (quote) restart(trace);
    return [openValue(state, quote), skipped + quote.length];
  },

  value(state, text, trace) {
    const end = state.quote ? text.indexOf(state.quote) : text.search(/[\t\n\f\r >]/);
    const part = end === -1 ? text : text.slice(0, end);
    const decoded = decodeReferences(part);
    const content = advanceContent(state.content, decoded, trace);
    if (end !== -1) {
      restart(trace);
      return [betweenAttributes({ ...state, content }), end + state.quote.length];
    }
    trace.text += decoded;
    const mayBeReference = /&[#\w]*$/.test(state.tail + part);
    return [{ ...state, content, tail: mayBeReference ? '&' : '' }, text.length];
  },

  declaration(state, rest) {
    const text = state.tail + rest;
    const used = (mark: string): number => mark.length - state.tail.length;
    const marks = inForeign(state) ? ['--', '[CDATA['] : ['--'];
    if (text.startsWith('--')) return [{ ...state, mode: 'comment', tail: '\0' }, used('--')];
    if (marks[1] && text.startsWith(marks[1])) {
      return [{ ...state, mode: 'cdata', tail: '' }, used(marks[1])];
    }
    if (marks.some((mark) => mark.startsWith(text))) return [{ ...state, tail: text }, rest.length];
    return [{ ...state, mode: 'bogusComment', tail: '' }, 0];
  },

  // A NUL in the tail marks the comment's start, where `>` and `->` also close it.
  comment: readUntil(/^\0-?>|--!?>/, /^\0-?$|--!$|--?$/),
  bogusComment: readUntil(/>/, /$/),
  cdata: readUntil(/\]\]>/, /\]\]?$/),
  raw: readRawText,
};
