import { attributeKind } from './names.js';
import type { Content, State } from './state.js';

const SCRIPT_MODES = {
  code: '',
  '"': 'a "string" in ',
  "'": "a 'string' in ",
  '`': 'a template literal in ',
  regex: 'a regular expression in ',
  class: 'a character class in ',
  line: 'a line comment in ',
  block: 'a comment in ',
  jsx: 'JSX in ',
};

const STYLE_MODES = { ...SCRIPT_MODES, comment: 'a comment in ', url: 'a url() in ' };

function within(content: Content): string {
  if ('script' in content) return SCRIPT_MODES[content.script.mode];
  if ('style' in content) return STYLE_MODES[content.style.mode];
  return 'inner' in content ? `HTML (${describe(content.inner)}) in ` : '';
}

const QUOTES: Record<string, string> = { '"': 'a double-quoted', "'": 'a single-quoted' };

/** A state in words. States that read the same are interchangeable at the end of a child. */
export function describe(state: State): string {
  const { content } = state;
  switch (state.mode) {
    case 'text':
      return 'between tags';
    case 'tagOpen':
      return 'right after a "<"';
    case 'tagName':
    case 'beforeName':
      return 'inside a tag';
    case 'name':
    case 'afterName': {
      const kind = attributeKind(state.tag, state.attribute);
      return kind === 'plain' ? 'inside a tag' : `after the name of a ${kind} attribute`;
    }
    case 'beforeValue':
      return `in an unquoted ${attributeKind(state.tag, state.attribute)} attribute`;
    case 'value':
      return `in ${within(content)}${QUOTES[state.quote] ?? 'an unquoted'} ${content.kind} attribute`;
    case 'raw':
      return `in ${within(content)}a <${state.tag}>`;
    case 'cdata':
      return 'in a CDATA section';
    default:
      return state.mode === 'comment' ? 'in a comment' : 'in a declaration';
  }
}
