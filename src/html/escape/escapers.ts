import type { Choice, Language, NameChoice, ValueChoice, Wrapper } from '../context/choose.js';
import { isTrusted, Markup, toText } from '../markup.js';
import { escapeHtml, escapeUnquoted, hideEdges, hideEnd, inAttribute, inText } from './html.js';
import { inName } from './names.js';
import * as script from './script.js';
import * as style from './style.js';
import { rawInName, rawInValue, token } from './token.js';
import { continueUrl, continueUrlList, encodePath, encodeQuery } from './url.js';

export type Escaper = (value: unknown) => string;
type Encoder = (value: unknown, choice: ValueChoice) => string;

const ofText =
  (encode: (text: string) => string, hide?: (encoded: string) => string): Encoder =>
  (value, { guardEdges }) =>
    guardEdges && hide ? hide(encode(toText(value))) : encode(toText(value));

/** After a minus, a negative number would spell `--`. */
const ofValue =
  (encode: (value: unknown) => string): Encoder =>
  (value, { guardEdges }) =>
    guardEdges ? encode(value).replace(/^-/, ' -') : encode(value);

const url: Encoder = (value, { allowImages, language }) =>
  continueUrl(toText(value), allowImages, language === 'urlJoined');

const ENCODERS: Record<Language, Encoder> = {
  text: toText,
  document: (value, choice) =>
    value instanceof Markup && !choice.guardEdges
      ? value.toHTML()
      : ofText(escapeHtml, hideEdges)(value, choice),
  urlStart: url,
  urlJoined: url,
  url,
  urlPath: ofText(encodePath),
  urlQuery: ofText(encodeQuery),
  urls: ofText(continueUrlList),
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

const WRAPPERS: Record<Wrapper, (encoded: string) => string> = {
  text: escapeHtml,
  textOnly: escapeHtml,
  comment: escapeHtml,
  quoted: escapeHtml,
  code: (encoded) => encoded,
  unquoted(encoded) {
    token.text ||= encoded;
    return escapeUnquoted(encoded);
  },
};

function valueEscaper(choice: ValueChoice): Escaper {
  const encode = ENCODERS[choice.language];
  const wrap = WRAPPERS[choice.wrapper];
  const hidesEdges = choice.guardEdges && choice.language === 'text';
  const hide = choice.wrapper === 'comment' ? hideEnd : hideEdges;
  return (value) => {
    if (isTrusted(value)) return rawInValue(`${value.toHTML()}`);
    const encoded = encode(value, choice);
    // A `javascript:` URL is percent-decoded before it runs.
    const html = wrap(choice.inScriptUrl ? encoded.replaceAll('%', '%25') : encoded);
    return hidesEdges ? hide(html) : html;
  };
}

function nameEscaper(choice: NameChoice): Escaper {
  return (value) =>
    isTrusted(value) || value instanceof Attributes
      ? rawInName(`${value.toHTML()}`)
      : inName(choice, toText(value));
}

/** The result of `attrs`: raw inside a tag, and an ordinary string elsewhere. */
export class Attributes extends Markup {}

const NEEDS_NO_ENCODING = /^[\w.-]*$/;

function quickUrlEscaper(choice: ValueChoice): Escaper {
  const general = valueEscaper(choice);
  return (value) => {
    if (typeof value === 'string' && NEEDS_NO_ENCODING.test(value)) return value;
    return Number.isSafeInteger(value) ? `${value}` : general(value);
  };
}

const title = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** The escaper for a choice, with a name for it in generated code. */
export function escaperFor(choice: Choice): [name: string, escaper: Escaper] {
  if ('name' in choice) return [`in${title(choice.name)}Name`, nameEscaper(choice)];
  const { language, wrapper, guardEdges } = choice;
  if (wrapper === 'text') return ['inText', inText];
  if (language === 'text' && wrapper !== 'unquoted' && !guardEdges)
    return ['inAttribute', inAttribute];
  const isQuick = wrapper === 'quoted' && (language === 'urlPath' || language === 'urlQuery');
  return [`in${title(language)}`, (isQuick ? quickUrlEscaper : valueEscaper)(choice)];
}
