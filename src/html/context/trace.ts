import {
  AWAITS_VALUE,
  awaitsValue,
  innermost,
  isInTag,
  isUrl,
  type State,
  type Trace,
} from './state.js';

/** Where a stretch of static text leads from one state. */
export interface End {
  readonly state: State;
  readonly trace: Trace;
}

/** What the render must remember of the text written so far. */
export function tracked(outer: State): 'name' | 'value' | undefined {
  const state = innermost(outer);
  const { mode, quote, content } = state;
  if (mode === 'tagOpen' || isInTag(state)) return 'name';
  const isNeeded =
    mode === 'beforeValue' || (mode === 'value' && (quote === '' || isUrl(content.kind)));
  return isNeeded ? 'value' : undefined;
}

/** What might be a scheme, after which a value is encoded most strictly. */
const UNKNOWN_URL: Trace = { text: 'x', isFresh: true };

/** The one trace that the render notes after `text`, whichever of these ends it is at. */
export function traceFor(ends: readonly End[], text: string, mayJoin: boolean): Trace | undefined {
  if (ends.some(({ state }) => awaitsValue(state)))
    return text.includes('=') ? { text: AWAITS_VALUE, isFresh: true } : undefined;
  const known = knownUrl(ends);
  if (known) return known;
  const needed = ends.filter(({ state }) => tracked(state));
  const [url, ...others] = needed.filter(({ state }) => isUrl(innermost(state).content.kind));
  if (url) {
    const agrees = ({ trace }: End): boolean =>
      trace.isFresh === url.trace.isFresh && trace.text === url.trace.text;
    return others.every(agrees) ? url.trace : UNKNOWN_URL;
  }
  if (needed.length > 0) return (needed.find(({ trace }) => !trace.isFresh) ?? needed[0])?.trace;
  // If another branch ends in a URL, a value after the two is encoded by this one's trace as well.
  const opensValue = ({ state, trace }: End): boolean => state.mode === 'value' && trace.isFresh;
  return mayJoin ? ends.find(opensValue)?.trace : undefined;
}

/** Once a URL is surely in its path or query, a constant stands for all of its text. */
function knownUrl(ends: readonly End[]): Trace | undefined {
  const prefixes = ends.map(({ state: { content } }) =>
    'prefix' in content ? content.prefix : '',
  );
  const [text] = prefixes;
  const isKnown = (text === '?' || text === '/_') && prefixes.every((prefix) => prefix === text);
  return isKnown ? { text, isFresh: true } : undefined;
}
