/** A short mark by which to tell whether a text has changed. It guards nothing. */
export function digest(text: string | null): string {
  if (text === null) return '';
  let [first, second] = [0x9e3779b9, 0x7f4a7c15];
  for (let index = 0; index < text.length; index++) {
    first = Math.imul(first ^ text.charCodeAt(index), 0x85ebca6b);
    first ^= first >>> 13;
    second = Math.imul(second + first, 0xc2b2ae35);
    second ^= second >>> 16;
  }
  return (first >>> 0).toString(36) + (second >>> 0).toString(36);
}
