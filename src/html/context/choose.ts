import { RenderError } from '../../errors.js';
import { continuesName } from './after-value.js';
import { decodeReferences } from './entities.js';
import { openValue } from './html.js';
import { attributeKind, tagKind } from './names.js';
import { type ScriptState, settleSlash } from './script.js';
import { isAmidMarkup } from './script-markup.js';
import { type Content, inForeign, type State } from './state.js';
import type { StyleState } from './style.js';
import { ACTIVE_DATA } from './url.js';

/** How the value is encoded for the language that it lands in. */
export type Language =
  | 'text'
  | 'document'
  | 'urlStart'
  | 'urlJoined'
  | 'urlPath'
  | 'urlQuery'
  | 'url'
  | 'urls'
  | 'urlsEntry'
  | 'scriptValue'
  | 'scriptName'
  | 'scriptString'
  | 'scriptTemplate'
  | 'scriptRegex'
  | 'scriptComment'
  | 'jsonValue'
  | 'styleValue'
  | 'styleBareValue'
  | 'styleString'
  | 'styleUrl'
  | 'styleUrlPath'
  | 'styleUrlSegment'
  | 'styleUrlQuery';

/** The HTML around that language. */
export type Wrapper = 'text' | 'textOnly' | 'comment' | 'quoted' | 'unquoted' | 'code';

export interface ValueChoice {
  readonly language: Language;
  readonly wrapper: Wrapper;
  /** The text before or after could combine with the value's edge into a delimiter. */
  readonly guardEdges: boolean;
  /** The URL is only ever loaded as an image. */
  readonly allowImages: boolean;
  readonly inScriptUrl: boolean;
  /** It is in a script, and joined to HTML there. */
  readonly inMarkup?: boolean;
  /** Some branches leave it between tags, and others do not. */
  readonly mayBeText?: boolean;
}

/** A value in a name, which must leave the name's kind as the compiler assumed it. */
export interface NameChoice {
  readonly name: 'tag' | 'attribute';
  readonly kind: string;
  /** For an attribute, its element; for a tag, "svg" in foreign content. */
  readonly within: string;
  /** Branches disagree on which name is open, so the value must end it with a space. */
  readonly mustEndName?: boolean;
}

export type Choice = ValueChoice | NameChoice;

const refuse = (reason: string): RenderError => new RenderError('UNKNOWN_PLACE', reason);

const choice = (language: Language, wrapper: Wrapper, guardEdges = false): ValueChoice => ({
  language,
  wrapper,
  guardEdges,
  allowImages: false,
  inScriptUrl: false,
});

/** Elements on which an otherwise plain attribute has a kind. */
const NAMES_MATTER = /^(script|set|animate)$/;

export function chooseName(state: State): NameChoice {
  if (state.mode === 'tagOpen' || state.mode === 'tagName') {
    const isForeign = inForeign(state);
    return { name: 'tag', kind: tagKind(state.tag, isForeign), within: isForeign ? 'svg' : '' };
  }
  const start = state.mode === 'name' ? state.attribute : '';
  const within = NAMES_MATTER.test(state.tag) ? state.tag : '';
  return { name: 'attribute', kind: attributeKind(within, start), within };
}

/** For a value in a tag whose states agree on no name, as in `<a{{#if b}} c{{/if}}{{more}}>`. */
export function chooseAttributes(
  states: readonly State[],
  following: string,
): NameChoice | undefined {
  const elements = new Set(states.map(({ tag }) => (NAMES_MATTER.test(tag) ? tag : '')));
  const [within = ''] = elements;
  const isApart = /^(?:[\t\n\f\r ]+[^\s=]|\/?>)/.test(following);
  return isApart && elements.size === 1
    ? { name: 'attribute', kind: 'plain', within, mustEndName: true }
    : undefined;
}

const SRCSET_ELEMENTS = ['img', 'source', 'link'];

/**
 * Picks a value's escaping in one state. `following` is the static text after it, if known, and
 * `ahead` is all of the template's later text.
 */
export function choose(state: State, following: string, ahead = ''): Choice {
  switch (state.mode) {
    case 'text':
      return choice('text', 'text');
    case 'comment':
      return choice('text', 'comment', /^-?!?(>|$)/.test(following));
    case 'cdata':
      return choice('text', 'comment', /^\]?(>|$)/.test(following));
    case 'bogusComment':
      return choice('text', 'comment');
    case 'declaration':
      throw refuse('A value right after "<!" could open a comment. Write the declaration out.');
    case 'beforeValue':
      return choose(openValue(state, ''), following, ahead);
    case 'value':
      if (state.content.kind === 'urls' && SRCSET_ELEMENTS.includes(state.tag)) {
        const language = /^\s+[\d._]+[wx]\b/.test(ahead) ? 'urlsEntry' : 'urls';
        return { ...choice(language, state.quote ? 'quoted' : 'unquoted'), allowImages: true };
      }
      return chooseIn(
        state.content,
        state.quote ? 'quoted' : 'unquoted',
        state.tail !== '',
        following,
        decodeReferences(ahead.split(state.quote || /[\s>]/, 1)[0] as string),
      );
    case 'raw': {
      const isCode = state.content.kind !== 'plain';
      const guardEdges = state.tail !== '' || state.escapeLevel > 0;
      return chooseIn(
        state.content,
        isCode ? 'code' : 'textOnly',
        guardEdges,
        following,
        ahead.split(/<\/script/i, 1)[0] as string,
      );
    }
    default:
      return chooseName(state);
  }
}

function chooseIn(
  content: Content,
  wrapper: Wrapper,
  guardEdges: boolean,
  following: string,
  ahead: string,
): Choice {
  switch (content.kind) {
    case 'plain':
    case 'type':
      return choice('text', wrapper, guardEdges && wrapper === 'textOnly');
    case 'script':
    case 'json':
    case 'scriptUrl': {
      const script = settleSlash(content.script);
      const language = scriptLanguage(script, content.kind === 'json', following);
      const afterMinus = script.mode === 'code' && script.last === 'minus';
      const guard = script.mode === 'code' ? afterMinus : guardEdges;
      const chosen = {
        ...choice(language, wrapper, guard),
        inScriptUrl: content.kind === 'scriptUrl',
      };
      return isAmidMarkup(script, ahead) ? { ...chosen, inMarkup: true } : chosen;
    }
    case 'style':
      return choice(styleLanguage(content.style), wrapper, guardEdges);
    case 'template': {
      const inner = choose(content.inner, following, ahead);
      // Embedded HTML could hold a `</script>`, so it is not raw here.
      if ('name' in inner || inner.wrapper !== 'text') return inner;
      return choice('text', 'textOnly', guardEdges);
    }
    case 'document': {
      const inner = choose(content.inner, '');
      if ('language' in inner && inner.language === 'text' && inner.wrapper !== 'unquoted') {
        return choice('document', wrapper, guardEdges || inner.guardEdges);
      }
      throw refuse(
        'Inside srcdoc, a value can only be text or a plain quoted attribute. Render the inner ' +
          'document as an immediate child, and write srcdoc="{{Child._Render}}".',
      );
    }
    default:
      return { ...choice(urlLanguage(content), wrapper), allowImages: content.kind === 'image' };
  }
}

function urlLanguage({
  kind,
  prefix,
  onlyValues,
}: Extract<Content, { prefix: unknown }>): Language {
  if (prefix === ACTIVE_DATA) {
    if (kind === 'image') return 'url';
    throw refuse(
      'A value cannot be escaped in a data: URL of markup or code. Serve it from a URL.',
    );
  }
  if (kind === 'urls') return 'urls';
  if (prefix === '') return 'urlStart';
  if (prefix === '/_') return 'urlPath';
  if (prefix === '?') return 'urlQuery';
  return onlyValues ? 'urlJoined' : 'url';
}

const afterBackslash = (): RenderError =>
  refuse('The backslash before this value would undo its escaping. Remove it, or double it.');

function scriptLanguage(script: ScriptState, isJson: boolean, following: string): Language {
  if (script.pending === '\\') throw afterBackslash();
  switch (script.mode) {
    case 'code':
      if (continuesName(script) || /^(?!in\b|instanceof\b)[\w$]/.test(following))
        return 'scriptName';
      return isJson ? 'jsonValue' : 'scriptValue';
    case 'jsx':
      throw refuse(
        'A value cannot be escaped after JSX. Set it in a variable above the JSX, or in a script of its own.',
      );
    case '`':
      return 'scriptTemplate';
    case 'regex':
    case 'class':
      return 'scriptRegex';
    case 'line':
    case 'block':
      return 'scriptComment';
    default:
      return 'scriptString';
  }
}

const STYLE_URLS = {
  start: 'styleUrl',
  slash: 'styleUrlSegment',
  path: 'styleUrlPath',
  query: 'styleUrlQuery',
} as const;

function styleLanguage({ mode, pending, fetches, url }: StyleState): Language {
  if (pending === '\\') throw afterBackslash();
  if (mode === 'code') return fetches ? 'styleBareValue' : 'styleValue';
  return mode === 'url' || (fetches && mode !== 'comment') ? STYLE_URLS[url] : 'styleString';
}
