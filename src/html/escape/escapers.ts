import { RenderError } from '../../errors.js';
import type { Choice, Language, NameChoice, ValueChoice, Wrapper } from '../context/choose.js';
import { AWAITS_VALUE } from '../context/state.js';
import { isTrusted, Markup, toJson, toText } from '../markup.js';
import { escapeHtml, escapeUnquoted, hideEdges, hideEnd, inAttribute, inText } from './html.js';
import { inName } from './names.js';
import * as script from './script.js';
import * as style from './style.js';
import { rawInName, rawInValue, type Token } from './token.js';
import { continueUrl, encodePath, encodeQuery } from './url.js';
import { continueUrlList, filterUrlList, imageSources } from './url-list.js';

export type Escaper = (value: unknown, token: Token) => string;
type Encoder = (value: unknown, choice: ValueChoice, token: Token) => string;

const ofText =
  (encode: (text: string, token: Token) => string, hide?: (encoded: string) => string): Encoder =>
  (value, { guardEdges }, token) => {
    const encoded = encode(toText(value), token);
    return guardEdges && hide ? hide(encoded) : encoded;
  };

/** After a minus, a negative number would spell `--`. */
const ofValue =
  (encode: (value: unknown) => string): Encoder =>
  (value, { guardEdges }) =>
    guardEdges ? encode(value).replace(/^-/, ' -') : encode(value);

const url: Encoder = (value, { allowImages, language }, token) =>
  continueUrl(toText(value), allowImages ? 'any' : 'none', language === 'urlJoined', token);

const urlList: Encoder = (value, { allowImages, language }, token) => {
  const vet = (text: string): string =>
    allowImages
      ? imageSources(text, language === 'urlsEntry', token)
      : filterUrlList(text, 'raster', token);
  return continueUrlList(toText(value), vet, token);
};

const ENCODERS: Record<Language, Encoder> = {
  text: toText,
  document: (value, choice, token) =>
    value instanceof Markup && !choice.guardEdges
      ? value.toHTML()
      : ofText(escapeHtml, hideEdges)(value, choice, token),
  urlStart: url,
  urlJoined: url,
  url,
  urlPath: ofText(encodePath),
  urlQuery: ofText(encodeQuery),
  urls: urlList,
  urlsEntry: urlList,
  scriptValue: ofValue(script.scriptValue),
  jsonValue: ofValue(script.jsonValue),
  scriptName: ofText(script.scriptName),
  scriptString: ofText(script.scriptString, script.hideScriptEdges),
  scriptTemplate: ofText(script.scriptTemplate, script.hideScriptEdges),
  scriptRegex: ofText(script.scriptRegex, script.hideScriptEdges),
  scriptComment: ofText(script.scriptComment, script.hideScriptEdges),
  styleValue: ofText(style.styleValue, style.hideStyleEdges),
  styleBareValue: ofText(style.styleBareValue, style.hideStyleEdges),
  styleString: ofText(style.styleString, style.hideStyleEdges),
  styleUrlPath: ofText(style.styleUrlPath, style.hideStyleEdges),
  styleUrlSegment: ofText(style.styleUrlSegment, style.hideStyleEdges),
  styleUrlQuery: ofText(style.styleUrlQuery, style.hideStyleEdges),
  styleUrl: ofText(style.styleUrl, style.hideStyleEdges),
};

const WRAPPERS: Record<Wrapper, (encoded: string, token: Token) => string> = {
  text: escapeHtml,
  textOnly: escapeHtml,
  comment: escapeHtml,
  quoted: escapeHtml,
  code: (encoded) => encoded,
  unquoted(encoded, token) {
    if (token.text === AWAITS_VALUE) token.text += encoded;
    return escapeUnquoted(encoded);
  },
};

/** A value that a script joins to HTML. As a literal it keeps its shape, with each text escaped. */
function asHtml(value: unknown, { language }: ValueChoice): unknown {
  if (value instanceof Markup) return value.toHTML();
  if (language !== 'scriptValue' && language !== 'jsonValue') return escapeHtml(toText(value));
  return JSON.parse(toJson(value), (_, item) =>
    typeof item === 'string' ? escapeHtml(item) : item,
  );
}

const markupInDoubt = (): RenderError =>
  new RenderError(
    'UNKNOWN_PLACE',
    'This is HTML, but a block before it may leave a tag, a quote or a comment open. Close in each branch what it opens.',
  );

function valueEscaper(choice: ValueChoice): Escaper {
  const encode = ENCODERS[choice.language];
  const wrap = WRAPPERS[choice.wrapper];
  const hidesEdges = choice.guardEdges && choice.language === 'text';
  const hide = choice.wrapper === 'comment' ? hideEnd : hideEdges;
  return (value, token) => {
    if (isTrusted(value)) return rawInValue(`${value.toHTML()}`, token);
    if (choice.mayBeText && value instanceof Markup) throw markupInDoubt();
    const encoded = encode(choice.inMarkup ? asHtml(value, choice) : value, choice, token);
    // A `javascript:` URL is percent-decoded before it runs.
    const html = wrap(choice.inScriptUrl ? encoded.replaceAll('%', '%25') : encoded, token);
    return hidesEdges ? hide(html) : html;
  };
}

function nameEscaper(choice: NameChoice): Escaper {
  return (value, token) =>
    isTrusted(value) || value instanceof Attributes
      ? rawInName(`${value.toHTML()}`, token)
      : inName(choice, toText(value), token);
}

/** The result of `attrs`: raw inside a tag, and an ordinary string elsewhere. */
export class Attributes extends Markup {}

const NEEDS_NO_ENCODING = /^[\w.-]*$/;

function quickUrlEscaper(choice: ValueChoice): Escaper {
  const general = valueEscaper(choice);
  return (value, token) => {
    if (typeof value === 'string' && NEEDS_NO_ENCODING.test(value)) return value;
    return Number.isSafeInteger(value) ? `${value}` : general(value, token);
  };
}

/** The two commonest escapers, which need neither their choice nor the token. */
export function plainEscaper(choice: Choice): 'inText' | 'inAttribute' | undefined {
  if ('name' in choice || choice.mayBeText) return undefined;
  const { language, wrapper, guardEdges } = choice;
  if (wrapper === 'text') return 'inText';
  return language === 'text' && wrapper !== 'unquoted' && !guardEdges ? 'inAttribute' : undefined;
}

export function escaperFor(choice: Choice): Escaper {
  if ('name' in choice) return nameEscaper(choice);
  const plain = plainEscaper(choice);
  if (plain) return plain === 'inText' ? inText : inAttribute;
  const { language, wrapper } = choice;
  const isQuick = wrapper === 'quoted' && (language === 'urlPath' || language === 'urlQuery');
  return (isQuick ? quickUrlEscaper : valueEscaper)(choice);
}
