/** Where CSS's tokenizer stands. */
export interface StyleState {
  readonly mode: 'code' | '"' | "'" | 'comment' | 'url';
  /** The last few characters of code, or a last `\` or `*`, which the next ones may complete. */
  readonly pending: string;
  /** Whether a string here could be fetched: in `url(…)`, `image-set(…)` or `@import`. */
  readonly fetches: boolean;
  /** In such a URL, the part that its static text has reached. */
  readonly url: 'start' | 'slash' | 'path' | 'query';
}

export const STYLE_START: StyleState = { mode: 'code', pending: '', fetches: false, url: 'start' };

const FETCHING = /(?:url\(|src\(|image-set\(|image\(|@import)$/;
const STARTS = ['url(', 'src(', 'image-set(', 'image(', '@import', '/*', '\\'];

export function advanceStyle(state: StyleState, text: string): StyleState {
  let { mode, pending, fetches, url } = state;
  for (const char of text) {
    if (mode === 'code' || !fetches) url = 'start';
    else if (url === 'query' || char === '?' || char === '#') url = 'query';
    else if (!/[\s"']/.test(char)) url = char === '/' ? 'slash' : 'path';

    if (pending.endsWith('\\')) {
      pending = '';
    } else if (mode === 'comment') {
      if (pending === '*' && char === '/') mode = 'code';
      pending = char === '*' ? char : '';
    } else if (mode === 'code') {
      pending = pending.slice(-10) + char.toLowerCase();
      if (char === '"' || char === "'") mode = char;
      else if (pending.endsWith('/*')) mode = 'comment';
      else if (pending.endsWith('url(')) mode = 'url';
      if (FETCHING.test(pending)) fetches = true;
      else if (char === ';' || char === '{' || char === '}') fetches = false;
      if (mode !== 'code') pending = '';
    } else if (char === '\\') {
      pending = char;
    } else if (mode === 'url') {
      if (char === '"' || char === "'") mode = char;
      else if (char === ')') mode = 'code';
    } else if (char === mode || char === '\n') {
      mode = 'code';
    }
  }
  // Keep only what can still matter, so that branches converge.
  while (mode === 'code' && pending && !STARTS.some((start) => start.startsWith(pending))) {
    pending = pending.slice(1);
  }
  return { mode, pending, fetches, url: mode === 'code' ? 'start' : url };
}
