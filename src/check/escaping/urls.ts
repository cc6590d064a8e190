import type { Value, Verdict } from './value.js';

export type UrlPart = 'start' | 'host' | 'path' | 'query';

const SUMS = /^(?:add|plus|sum|inc(?:rement)?|sub(?:tract)?|minus|dec(?:rement)?|math)$|page$/i;
const ONE_PART = /(?:^id|_id|Id|ID|[sS]lug)$/;
const ENCODED = /encode|escape|^qs$|query_?string/i;
const WHOLE_URL = /url|uri|href|link|query|search|params|^qs$|^rest$|route|redirect/i;

/** `encodeURIComponent` keeps an apostrophe, which would end an attribute in single quotes. */
const asRaw = ({ text, before }: Value): string =>
  `{{{${text}}}}${/"[^"']*$/.test(before) ? '' : ' between double quotes'}`;

const ifTrusted = (value: Value): string => `${asRaw(value)} if the app has encoded it`;

function inQuery(value: Value): Verdict {
  const { name, isCall, argument, before, after, followsValue } = value;
  const isAnchor = /#[\w-]*$/.test(before);
  if (isAnchor && !ENCODED.test(name)) return undefined;
  const continuesValue = !followsValue && /(?:[=#,:+_/ .-]|%[\dA-F]{2})$/i.test(before);
  const isOneValue = continuesValue || after.startsWith('=');
  if (!isOneValue) {
    return [
      'changes',
      `would be encoded as one value, "&" and "=" too. Write each parameter out, as in a={{a}}&b={{b}}, or ${ifTrusted(value)}.`,
    ];
  }
  if (isCall ? !SUMS.test(name) : ENCODED.test(name)) {
    const fix = argument ? `write {{${argument}}}` : 'pass it unencoded';
    return [
      'changes',
      `would be encoded twice if it is encoded now. Then ${fix}, or keep it with ${asRaw(value)}.`,
    ];
  }
  return ['unsafe', 'can add parameters to the URL. It will be encoded, so pass it unencoded.'];
}

export function inUrl(value: Value, part: UrlPart, isImage: boolean): Verdict {
  const { name, isCall, before, after } = value;
  if (part === 'query') return inQuery(value);
  if (part === 'start') {
    return [
      'unsafe',
      'can be a javascript: URL. Only the usual schemes will pass; name others in `urlSchemes`.',
    ];
  }
  const endsUrl = !/^[\w/.:?#-]/.test(after);
  // A path keeps the escapes that are in it, so a value that is encoded there stays the same.
  const isOnePart = ONE_PART.test(name) || (isCall && ENCODED.test(name));
  const looksWhole =
    WHOLE_URL.test(name) || /[a-z\d]$/i.test(before) || (/path/i.test(name) && !isImage);
  const mayBeRest = endsUrl && (part === 'host' ? /[/.]$/.test(before) : looksWhole && !isOnePart);
  if (!mayBeRest)
    return /["']\/$/.test(before)
      ? ['unsafe', 'can name another site, with a second "/".']
      : undefined;
  return [
    'changes',
    `would have its "?" and "#" encoded. Pass the whole URL as one value, as in href="{{url}}", or write ${ifTrusted(value)}.`,
  ];
}
