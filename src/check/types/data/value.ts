// What an expression may be when the program runs.
import type { Node } from '../code/syntax.js';
import type { TsType } from '../code/typescript.js';

/** Any one of these shapes. With none, there is never a value, as for the items of `[]`. */
export type Value = readonly Shape[];
export type Lazy = () => Value;

export type Shape =
  | { readonly kind: 'unknown' | 'nothing' | 'number' | 'boolean' }
  | Text
  | List
  | Bag
  | Callable
  | Typed;

export interface Text {
  readonly kind: 'text';
  /** Unknown text lies between each two. */
  readonly parts: readonly string[];
  readonly node?: Node;
}

export interface List {
  readonly kind: 'list';
  readonly items: Lazy;
  readonly tuple?: readonly Value[] | undefined;
  /** Its items are then pairs. */
  readonly isMap?: boolean;
}

/** An object whose making was seen. */
export interface Bag {
  readonly kind: 'bag';
  field(key: string): Field;
  keys(): string[];
  values(): Value;
  /** It is only what was added to another object afterwards. */
  readonly isAddition?: boolean;
}

export interface Callable {
  readonly kind: 'function';
  /** The function or the class. */
  readonly node: Node;
  call(args: readonly Value[], self?: Value): Value;
}

/** A type, with the way to the code behind it, which is taken only if the type says too little. */
export interface Typed {
  readonly kind: 'typed';
  type(): TsType | undefined;
  readonly origin: Lazy;
}

/** What is known about one key of a value. Each flag holds if it does for any shape. */
export interface Field {
  readonly value: Value;
  readonly has?: boolean;
  readonly lacks?: boolean;
  /** `lost`: the value could not be followed. `dynamic`: it was, and takes keys at run time. */
  readonly open?: 'lost' | 'dynamic' | undefined;
  /** A child whose name is not known could be it. */
  readonly mayBeChild?: boolean;
  /** A class has it as a method, which a template cannot call. */
  readonly isMethod?: boolean;
}

export const UNKNOWN: Value = [{ kind: 'unknown' }];
export const NOTHING: Value = [{ kind: 'nothing' }];
export const NUMBER: Value = [{ kind: 'number' }];
export const BOOLEAN: Value = [{ kind: 'boolean' }];
export const TEXT: Value = [{ kind: 'text', parts: ['', ''] }];

export const ABSENT: Field = { value: [], lacks: true };
export const LOST: Field = { value: UNKNOWN, open: 'lost' };
export const DYNAMIC: Field = { value: UNKNOWN, open: 'dynamic' };
export const present = (value: Value): Field => ({ value, has: true });

const MAX_SHAPES = 1000;

export function union(values: readonly Value[]): Value {
  if (values.length === 1) return values[0] as Value;
  const shapes = new Set<Shape>();
  for (const value of values) for (const shape of value) shapes.add(shape);
  return shapes.size > MAX_SHAPES ? UNKNOWN : [...shapes];
}

export function either(fields: readonly Field[]): Field {
  if (fields.length === 1) return fields[0] as Field;
  const opens = fields.map(({ open }) => open);
  return {
    value: union(fields.map(({ value }) => value)),
    has: fields.some(({ has }) => has),
    lacks: fields.some(({ lacks }) => lacks),
    open: opens.includes('dynamic') ? 'dynamic' : opens.find(Boolean),
    mayBeChild: fields.some(({ mayBeChild }) => mayBeChild),
    isMethod: fields.some(({ isMethod }) => isMethod),
  };
}

const MAX_DEPTH = 120;
/** For one question from outside, with all that it leads to. */
const MAX_STEPS = 1500;
let depth = 0;
let steps = 0;

/** Computes once. What depends on itself, or takes too long, is `otherwise`, so every question ends. */
export function once<Result>(compute: () => Result, otherwise: Result): () => Result {
  let known: { result: Result } | undefined;
  return () => {
    if (known) return known.result;
    if (depth === 0) steps = 0;
    if (depth >= MAX_DEPTH || ++steps > MAX_STEPS) return otherwise;
    known = { result: otherwise };
    depth++;
    try {
      const result = compute();
      // An answer that was cut short may be whole when a simpler question leads to it.
      known = steps > MAX_STEPS && depth > 1 ? undefined : { result };
      return result;
    } finally {
      depth--;
    }
  };
}

export const lazy = (compute: Lazy): Lazy => once(compute, UNKNOWN);

export const typed = (type: () => TsType | undefined, origin: Lazy = () => UNKNOWN): Value => [
  { kind: 'typed', type, origin: lazy(origin) },
];

/** A value that is worked out when it is first asked about. */
export const later = (origin: Lazy): Value => typed(() => undefined, origin);

export const text = (value: string, node?: Node): Value => [{ kind: 'text', parts: [value], node }];

export const list = (items: Lazy, isMap = false): Value => [
  { kind: 'list', items: lazy(items), isMap },
];

export const tuple = (...items: Value[]): Value => [
  { kind: 'list', items: () => union(items), tuple: items },
];

/** An object with these keys. `rest` answers for any other. */
export function bag(entries: Iterable<readonly [string, Value]>, rest: Field = ABSENT): Bag {
  const fields = new Map<string, Value>();
  for (const [key, value] of entries) fields.set(key, union([fields.get(key) ?? [], value]));
  return {
    kind: 'bag',
    field: (key) => (fields.has(key) ? present(fields.get(key) as Value) : rest),
    keys: () => [...fields.keys()],
    values: () => union([...fields.values(), rest.value]),
  };
}

export const bagOf = (fields: Record<string, Value>, rest?: Field): Value => [
  bag(Object.entries(fields), rest),
];

/** An object that does not count as lacking what it does not have. */
export const addition = (entries: Iterable<readonly [string, Value]>, rest?: Field): Value => [
  { ...bag(entries, rest ?? { value: [] }), isAddition: true },
];

export const isIndex = (key: string): boolean => /^\d+$/.test(key);

/** Matches a text's parts, with `gap` for what lies between them. */
export const patternOf = (parts: readonly string[], gap: string): RegExp =>
  new RegExp(`^${parts.map((part) => part.replace(/[^\w]/g, '\\$&')).join(gap)}$`);
