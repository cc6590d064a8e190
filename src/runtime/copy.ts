import type { Bag } from './read.js';

const hasProtoKey = (value: object | undefined): boolean =>
  value !== undefined && Object.hasOwn(value, '__proto__');

/**
 * `{ ...first, ...second }`. V8 is slow to add keys to the result of a spread, but `assign` would
 * take an own `__proto__` key for the prototype.
 */
export function merged(first: object | undefined, second?: object): Bag {
  const isOdd = hasProtoKey(first) || hasProtoKey(second);
  if (isOdd) return { ...first, ...second };
  return second === undefined
    ? Object.assign({}, first as Bag)
    : Object.assign({}, first, second as Bag);
}

/** A copy of an object with more fields, which keeps its class's getters and methods working. */
export function extend(source: unknown, fields?: object): Bag {
  if (typeof source !== 'object' || source === null) return { ...(source as object), ...fields };
  const prototype: object | null = Object.getPrototypeOf(source);
  const copy = merged(source, fields);
  if (prototype === null || prototype === Object.prototype || Array.isArray(source)) return copy;
  originals.set(copy, originals.get(source) ?? source);
  return Object.setPrototypeOf(copy, originals.has(source) ? prototype : forwarderFor(prototype));
}

const originals = new WeakMap<object, object>();
const forwarders = new WeakMap<object, object>();

/** Private fields stay on the original, so a copy's class members must run against that. */
function forwarderFor(prototype: object): object {
  const known = forwarders.get(prototype);
  if (known) return known;
  const forwarder: object = Object.create(prototype);
  for (
    let from = prototype;
    from && Object.getPrototypeOf(from);
    from = Object.getPrototypeOf(from)
  ) {
    for (const key of Reflect.ownKeys(from)) {
      if (key === 'constructor') continue;
      Object.defineProperty(forwarder, key, {
        configurable: true,
        set(this: object, value: unknown) {
          Object.defineProperty(this, key, {
            value,
            writable: true,
            enumerable: true,
            configurable: true,
          });
        },
        get(this: object) {
          const original = originals.get(this) as Bag;
          const value = original[key];
          return typeof value === 'function' ? value.bind(original) : value;
        },
      });
    }
  }
  forwarders.set(prototype, forwarder);
  return forwarder;
}
