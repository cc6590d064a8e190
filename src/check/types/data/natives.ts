// What JavaScript's own functions do to the values that pass through them.
import type { Reader } from './reader.js';
import {
  bag,
  later,
  list,
  NOTHING,
  NUMBER,
  TEXT,
  text,
  tuple,
  union,
  type Value,
} from './value.js';

/** The methods that call their argument with each item. */
export const ITERATES = /^(?:map|flatMap|forEach|filter|find|findLast|some|every)$/;

function flat(reader: Reader, value: Value): Value {
  const each = value.map((shape): Value => {
    if (!reader.kinds([shape]).includes('list')) return [shape];
    const others = reader
      .made([shape])
      .filter((one) => reader.kinds([one]).some((kind) => kind !== 'list'));
    return union([others, reader.items([shape])]);
  });
  return union(each);
}

/** What a method of a list, a map or a promise gives. */
export function nativeMethod(
  reader: Reader,
  name: string,
  self: Value,
  args: readonly Value[],
): Value | undefined {
  const [first = []] = args;
  if (name === 'then') return union(args.map((given) => reader.result(given, [self])));
  if (name === 'catch') return union([self, reader.result(first, [])]);
  if (name === 'finally') return self;
  const items = (): Value => reader.items(self);
  const mapped = (): Value => reader.result(first, [items(), NUMBER, self]);
  const make = (): Value | undefined => {
    if (/^(?:filter|slice|sort|toSorted|reverse|toReversed)$/.test(name)) return self;
    if (/^(?:find|findLast|at|pop|shift)$/.test(name)) return union([later(items), NOTHING]);
    if (name === 'map') return list(mapped);
    if (name === 'flatMap') return list(() => flat(reader, mapped()));
    if (name === 'flat' && args.length === 0) return list(() => flat(reader, items()));
    if (name === 'concat') return list(() => union([items(), flat(reader, union(args))]));
    if (name === 'get') return union([later(() => reader.values(self)), NOTHING]);
    return name === 'values' ? list(() => reader.values(self)) : undefined;
  };
  const result = make();
  const kinds = result ? reader.kinds(self) : [];
  return kinds.includes('list') && !kinds.includes('object') ? result : undefined;
}

/** The pairs of an object. Where its making was seen, each key goes with its value. */
function entries(reader: Reader, value: Value): Value {
  const each = reader.made(value).map((shape): Value => {
    const isClosed = shape.kind === 'bag' && !shape.field('\0').open;
    if (!isClosed) return tuple(TEXT, reader.values([shape]));
    return union(shape.keys().map((key) => tuple(text(key), shape.field(key).value)));
  });
  return union(each);
}

/** What a global function or constructor gives, by its dotted name. */
export function nativeFunction(
  reader: Reader,
  name: string,
  args: readonly Value[],
): Value | undefined {
  const [first = [], second] = args;
  switch (name) {
    case 'Object.freeze':
    case 'Promise.resolve':
    case 'Promise.all':
    case 'structuredClone':
      return first;
    case 'Proxy':
      // That of an object may have any key.
      return reader.kinds(first).join() === 'function' ? first : undefined;
    case 'Object.assign':
      return [reader.merged(args)];
    case 'Object.values':
      return list(() => reader.values(first));
    case 'Object.entries':
      return list(() => entries(reader, first));
    case 'Object.keys':
      return list(() => reader.field(entries(reader, first), '0').value);
    case 'Object.fromEntries':
      return [
        bag([], {
          value: later(() => reader.field(reader.items(first), '1').value),
          open: 'dynamic',
        }),
      ];
    case 'Array.from':
      return list(() =>
        second ? reader.result(second, [reader.items(first), NUMBER]) : reader.items(first),
      );
    case 'Set':
    case 'Map':
      return list(() => reader.items(first), name === 'Map');
    default:
      return undefined;
  }
}
