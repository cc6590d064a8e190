import { RenderError, suggest } from '../errors.js';
import { isThenable, promiseError, settled } from '../support/promises.js';

export type Bag = Record<PropertyKey, unknown>;

const builtIns = new WeakMap<object, boolean>();

/** Whether a prototype is the language's own, in this realm or another. */
function isBuiltIn(prototype: object): boolean {
  let found = builtIns.get(prototype);
  if (found === undefined) {
    const maker: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    found =
      typeof maker === 'function' &&
      /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(maker));
    builtIns.set(prototype, found);
  }
  return found;
}

/** Names for which a plain property read could reach something built in that is not a method. */
export const guardedKeys: ReadonlySet<string> = new Set([
  'constructor',
  'prototype',
  ...[Object, Function, RegExp, Symbol, ArrayBuffer, DataView].flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([, descriptor]) => descriptor.get)
      .map(([key]) => key),
  ),
]);

const probe = {};

/** Whether something has added keys to `Object.prototype`, which plain reads would see. */
export function isPolluted(): boolean {
  for (const _ in probe) return true;
  return false;
}

/** Reads own fields and what the user's classes provide, but nothing of a built-in prototype. */
export function guardedGet(holder: unknown, key: string): unknown {
  if (holder === null || holder === undefined) return undefined;
  if (typeof holder === 'function' && guardedKeys.has(key)) return undefined;
  if (Object.hasOwn(holder, key)) {
    const value = (holder as Bag)[key];
    return key === 'constructor' && typeof value === 'function' ? undefined : value;
  }
  let owner: object | null = Object.getPrototypeOf(holder);
  while (owner !== null && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  if (owner === null) return undefined;
  if (!isBuiltIn(owner)) return (holder as Bag)[key];
  return key === 'size' && isCollection(holder) ? holder.size : undefined;
}

/**
 * Vets the result of `holder?.[key]`. Generated code does the read itself, so that each read has
 * an inline cache of its own.
 */
export function read(value: unknown, holder: unknown, key: string): unknown {
  return typeof value === 'string' ? value : vet(value, holder, key);
}

function vet(value: unknown, holder: unknown, key: string): unknown {
  if (typeof value === 'object') {
    if (!Array.isArray(value) && isThenable(value)) throw promiseError(value, `"${key}"`);
    return value;
  }
  if (typeof value === 'function') return Object.hasOwn(holder as object, key) ? value : undefined;
  return value === undefined && holder === null ? null : value;
}

/** `read` under the `strict` option. */
export function readRequired(value: unknown, holder: unknown, key: string): unknown {
  const found = read(value, holder, key);
  if (found !== undefined && holder !== null) return found;
  const fields = Object(holder) as Bag;
  if (value === undefined && key in fields && !(key in Object.prototype)) return undefined;
  const fix = suggest(key, Object.keys(fields), 'Add it to the data, or test for it with #if.');
  throw new RenderError('MISSING_KEY', `The data has no key "${key}". ${fix}`);
}

/** `options.lookupProperty`. */
export function lookupProperty(holder: unknown, key: unknown): unknown {
  const name = typeof key === 'symbol' ? (key as unknown as string) : String(key);
  return read(guardedGet(holder, name), holder, name);
}

/** The `lookup` helper. As in an object, 7 and "7" find the same entry of a Map. */
export function lookup(holder: unknown, key: unknown): unknown {
  if (holder instanceof Map) {
    const keys = [key];
    if (typeof key === 'number') keys.push(String(key));
    else if (typeof key === 'string' && String(Number(key)) === key) keys.push(Number(key));
    for (const one of keys) if (holder.has(one)) return settled(holder.get(one), 'This entry');
  }
  return holder && lookupProperty(holder, key);
}

function isCollection(value: unknown): value is Map<unknown, unknown> | Set<unknown> {
  return value instanceof Map || value instanceof Set;
}

/** What `#with` skips. Zero is not empty. */
export function isEmpty(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return !value && value !== 0;
  if (Array.isArray(value)) return value.length === 0;
  return isCollection(value) && value.size === 0;
}

/** What `#if` accepts. */
export function isTruthy(value: unknown): boolean {
  return typeof value === 'object' ? !isEmpty(value) : !!value;
}

/** What `#if` accepts when it is given `includeZero`. */
export const passes = (value: unknown, includeZero: unknown): boolean =>
  includeZero ? !isEmpty(value) : isTruthy(value);

/** A function in the data stands for its result. */
export function resolve(value: unknown, context: unknown): unknown {
  return typeof value === 'function'
    ? settled(value.call(context), "This function's result")
    : value;
}
