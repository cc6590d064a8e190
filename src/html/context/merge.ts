import type { Choice, Language, ValueChoice, Wrapper } from './choose.js';

/** Languages that one stricter language can stand in for, when branches leave both possible. */
const FAMILIES: [Language, ...Language[]][] = [
  ['url', 'urlStart', 'urlJoined', 'urlPath', 'urlQuery'],
  ['urls', 'urlsEntry', 'url', 'urlStart', 'urlJoined', 'urlPath', 'urlQuery'],
  ['scriptValue', 'scriptName'],
  ['jsonValue', 'scriptName'],
  ['styleBareValue', 'styleValue'],
  ['styleUrlPath', 'styleUrl'],
  ['styleUrlSegment', 'styleUrlPath', 'styleUrl'],
  ['styleUrlQuery', 'styleUrlSegment', 'styleUrlPath', 'styleUrl'],
];

/** Each of these escapes all that those before it do. */
const HTML_WRAPPERS: Wrapper[] = ['text', 'comment', 'textOnly', 'quoted', 'unquoted'];

/** One choice that is safe for both, if there is one. */
export function merge(a: Choice, b: Choice): Choice | undefined {
  if ('name' in a || 'name' in b) return JSON.stringify(a) === JSON.stringify(b) ? a : undefined;
  const wrapper = stricterWrapper(a, b);
  const encoding = stricterEncoding(a, b);
  if (wrapper === undefined || encoding === undefined) return undefined;
  const merged = { ...encoding, wrapper, guardEdges: a.guardEdges || b.guardEdges };
  const mayBeText = [a, b].some((one) => one.wrapper === 'text' || one.mayBeText);
  return mayBeText && wrapper !== 'text' ? { ...merged, mayBeText } : merged;
}

function stricterWrapper(a: ValueChoice, b: ValueChoice): Wrapper | undefined {
  if (a.wrapper === b.wrapper) return a.wrapper;
  if (a.wrapper === 'code' || b.wrapper === 'code') {
    // No value in a script or a style holds `<` or `>`, so a comment around the element stays whole.
    const other = a.wrapper === 'code' ? b : a;
    return other.wrapper === 'comment' ? 'code' : undefined;
  }
  return HTML_WRAPPERS.findLast((wrapper) => wrapper === a.wrapper || wrapper === b.wrapper);
}

/** Whatever a value is encoded for, it is still harmless as text. */
function stricterEncoding(a: ValueChoice, b: ValueChoice): ValueChoice | undefined {
  if (a.language === 'text' || b.language === 'text') {
    const [text, other] = a.language === 'text' ? [a, b] : [b, a];
    // Only text has its edges hidden from the end of a comment or a raw element.
    return text.guardEdges && other.language !== 'text' ? undefined : other;
  }
  if (a.inScriptUrl !== b.inScriptUrl) return undefined;
  const language =
    a.language === b.language
      ? a.language
      : FAMILIES.find((family) => family.includes(a.language) && family.includes(b.language))?.[0];
  return (
    language && { ...(b.inMarkup ? b : a), language, allowImages: a.allowImages && b.allowImages }
  );
}
