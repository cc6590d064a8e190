import { canonicalDecimal } from './decimal.js';

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Parses JSON with each number as a string, so that none is rounded. A prefix tells the two apart. */
function parseExactly(text: string): unknown {
  let isInString = false;
  const tagged = text.replace(/\\.|"|-?\d[\d.e+-]*/gi, (token) => {
    if (token !== '"') return isInString ? token : `"number ${canonicalDecimal(token)}"`;
    isInString = !isInString;
    return isInString ? '"string ' : token;
  });
  return JSON.parse(tagged);
}

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Whether two JSON texts mean the same, whatever their spaces, order of keys and spelling of numbers. */
export function isSameJson(a: string, b: string): boolean {
  if (a === b) return true;
  if (!isJson(a) || !isJson(b)) return false;
  // A list and not recursion, since JSON may be nested deeper than the call stack goes.
  const pairs = [[parseExactly(a), parseExactly(b)]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [left, right] = pair;
    if (left === right) continue;
    if (!isContainer(left) || !isContainer(right)) return false;
    const keys = Object.keys(left);
    if (Array.isArray(left) !== Array.isArray(right) || keys.length !== Object.keys(right).length)
      return false;
    for (const key of keys) pairs.push([left[key], right[key]]);
  }
  return true;
}
