import type { Generator } from './generator.js';

/** The expression for a value that only attribute templates have, given those for its arguments. */
export function directiveValue(g: Generator, name: string, args: string[]): string | undefined {
  const [first = '', ...rest] = args;
  const text = (value: string): string => g.call('toRaw', value);
  switch (name) {
    case 'g-true':
      return g.call('isTrue', first);
    case 'g-false':
      return g.call('isFalse', first);
    case 'g-on':
      return `(${g.call('isTruthy', `held = ${first}`)} && !${g.call('isFalse', 'held')})`;
    case 'g-join':
      return `[${args.map(text).join(', ')}].join("")`;
    case 'g-url':
      return g.call('joinUrl', `[${args.join(', ')}]`, g.token());
    case 'g-value':
      return first;
    case 'g-same':
      return `(${args.map(text).join(' === ')})`;
    case 'g-among':
      return `[${rest.join(', ')}].includes(${text(first)}.toLowerCase())`;
    case 'g-lists':
      return `${text(first)}.toLowerCase().split(",").some((name) => name.trim() === ${rest[0]})`;
    // Names that start with = are those of attributes.
    case 'g-name':
      return `(${text(first)}.replace(/^=+/, "") || "content")`;
    default:
      return undefined;
  }
}
