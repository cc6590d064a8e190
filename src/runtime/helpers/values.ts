import { encodeQuery, percentEncode } from '../../html/escape/url.js';
import { Json, toText } from '../../html/markup.js';
import type { BuiltIn } from '../types.js';

export const json: BuiltIn = ([value], { indent }) =>
  new Json(value, typeof indent === 'number' ? indent : undefined);

export const asset: BuiltIn = ([name], _, host) => host.assetUrl(toText(name));

function segmentOf(value: unknown, index: number): string {
  const text = toText(value);
  // Leaving it out would link to another page.
  if (text === '') throw new TypeError(`its segment ${index + 1} is empty.`);
  return text;
}

/** `{{url "/monitors" id "edit" tab=tab}}`. A parameter that is null or undefined is removed. */
export const url: BuiltIn = ([base, ...segments], parameters) => {
  const [, start = '', query = '', fragment] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(toText(base)) ?? [];
  const path = segments
    .map(segmentOf)
    .reduce((joined, segment) => `${joined.replace(/\/$/, '')}/${percentEncode(segment)}`, start);
  const kept = query.split('&').filter((pair) => {
    const [name] = new URLSearchParams(pair).keys();
    return name !== undefined && !Object.hasOwn(parameters, name);
  });
  const added = Object.entries(parameters).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => value !== null && value !== undefined)
      .map((value) => `${encodeQuery(name)}=${encodeQuery(toText(value))}`),
  );
  const pairs = [...kept, ...added].join('&');
  return `${path}${pairs && `?${pairs}`}${fragment}`;
};

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

export const log: BuiltIn = (values, { level }, host) => {
  const found = LEVELS.find((name, index) => [name, `${index}`].includes(`${level}`.toLowerCase()));
  host.log(found ?? 'info', values);
};
