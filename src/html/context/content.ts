import { advance } from './html.js';
import type { AttributeKind } from './names.js';
import { advanceScript, SCRIPT_START } from './script.js';
import { type Content, PLAIN, type Trace, textState } from './state.js';
import { advanceStyle, STYLE_START } from './style.js';
import { cleanUrl, schemeOf, shortenUrl } from './url.js';

export function attributeContent(kind: AttributeKind): Content {
  switch (kind) {
    case 'plain':
      return PLAIN;
    case 'type':
      return { kind, text: '' };
    case 'script':
    case 'json':
      return { kind, script: SCRIPT_START };
    case 'style':
      return { kind, style: STYLE_START };
    case 'document':
      return { kind, inner: textState('') };
    default:
      return { kind, prefix: '' };
  }
}

/** Stands for a script type that holds a value. Script escaping is harmless in every type. */
export const UNKNOWN_TYPE = 'script';

export function elementContent(tag: string, scriptType = ''): Content {
  if (tag === 'style') return attributeContent('style');
  if (tag !== 'script') return PLAIN;
  const type = scriptType.trim().toLowerCase();
  if (/^$|script|^module$|babel|jsx|partytown|-config/.test(type))
    return attributeContent('script');
  if (/json|^importmap$|^speculationrules$/.test(type)) return attributeContent('json');
  const isHtml = /html|template|tmpl|handlebars|mustache/.test(type);
  return isHtml ? { kind: 'template', inner: textState('') } : PLAIN;
}

const decodePercents = (text: string): string =>
  text.replace(/%([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

export function advanceContent(content: Content, text: string, trace: Trace): Content {
  if (text === '') return content;
  switch (content.kind) {
    case 'plain':
      return content;
    case 'type':
      return { kind: 'type', text: (content.text + text).slice(0, 64) };
    case 'script':
    case 'json':
      return { ...content, script: advanceScript(content.script, text) };
    case 'scriptUrl': {
      const code = decodePercents(text.replace(/[\t\n\r]/g, ''));
      return { ...content, script: advanceScript(content.script, code) };
    }
    case 'style':
      return { ...content, style: advanceStyle(content.style, text) };
    case 'template':
      return { ...content, inner: advance(content.inner, text, trace, true) };
    case 'document':
      return { ...content, inner: advance(content.inner, text, { text: '', isFresh: false }) };
    default: {
      const { kind, prefix } = content;
      if (kind === 'urls') return { kind, prefix: undefined };
      if (prefix === undefined) return { kind, prefix: /[?#]/.test(text) ? '?' : undefined };
      const url = cleanUrl(prefix + text);
      if (schemeOf(url) !== 'javascript') return { kind, prefix: shortenUrl(url) };
      const code = url.slice('javascript:'.length);
      return advanceContent({ kind: 'scriptUrl', script: SCRIPT_START }, code, trace);
    }
  }
}
