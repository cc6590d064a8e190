import { settled } from '../promises.js';
import { merged } from './copy.js';
import { guardedGet, read } from './read.js';
import type { Host, Variables } from './types.js';

/**
 * Where `@variables` come from: a running loop, an object that a helper made, or `undefined` for
 * the host's own. A real object is built only when a helper can see it.
 */
export type Frame = Loop | Variables | undefined;

/** One run of `#each`. */
export class Loop {
  index = 0;
  variables: Variables | undefined = undefined;

  constructor(
    readonly items: readonly unknown[],
    readonly keys: readonly unknown[] | undefined,
    readonly parent: Frame,
  ) {}

  get key(): unknown {
    return this.keys === undefined ? this.index : this.keys[this.index];
  }

  get first(): boolean {
    return this.index === 0;
  }

  get last(): boolean {
    return this.index === this.items.length - 1;
  }

  /** Moves to an item, and says whether there is one: the holes of a sparse array are skipped. */
  enter(index: number): boolean {
    this.index = index;
    const item = this.items[index];
    if (typeof item === 'object') settled(item, 'An item of this list');
    return item !== undefined || index in this.items;
  }
}

export function loopOver(value: unknown, parent: Frame): Loop {
  return Array.isArray(value) ? new Loop(value, undefined, parent) : loopOverOther(value, parent);
}

function loopOverOther(value: unknown, parent: Frame): Loop {
  if (typeof value !== 'object' || value === null) return new Loop([], undefined, parent);
  if (value instanceof Map) return new Loop([...value.values()], [...value.keys()], parent);
  if (Symbol.iterator in value) return new Loop([...(value as unknown[])], undefined, parent);
  return new Loop(Object.values(value), Object.keys(value), parent);
}

export function createFrame(parent: Variables): Variables {
  const frame = merged(parent);
  frame._parent = parent;
  return frame;
}

/** The frame as `options.data`. */
export function variablesOf(frame: Frame, host: Host): Variables {
  if (frame === undefined) return host.variables();
  if (!(frame instanceof Loop)) return frame;
  frame.variables ??= createFrame(variablesOf(frame.parent, host));
  const { variables } = frame;
  variables.key = frame.key;
  variables.index = frame.index;
  variables.first = frame.first;
  variables.last = frame.last;
  return variables;
}

/** A copy that the loops' next turns do not change. */
export function freezeFrame(frame: Frame, host: Host): Variables {
  const copy = (variables: Variables): Variables =>
    merged(
      variables,
      variables._parent ? { _parent: copy(variables._parent as Variables) } : undefined,
    );
  return copy(variablesOf(frame, host));
}

export function isLoopVariable(name: string): name is 'index' | 'key' | 'first' | 'last' {
  return name === 'index' || name === 'key' || name === 'first' || name === 'last';
}

/** Reads `@name`, or `@../name` when `up` is 1. */
export function variable(start: Frame, host: Host, name: string, up: number): unknown {
  let frame = start;
  for (let left = up; left > 0; left--) {
    if (frame === undefined) return undefined;
    if (!(frame instanceof Loop) && !frame._parent) return undefined;
    frame = frame instanceof Loop ? frame.parent : (frame._parent as Variables);
  }
  while (frame instanceof Loop) {
    if (isLoopVariable(name)) return frame[name];
    frame = frame.variables ?? frame.parent;
  }
  const variables = frame ?? host.variables();
  return read(guardedGet(variables, name), variables, name);
}

/** The contexts that `../` climbs, innermost first. */
export interface Contexts {
  readonly context: unknown;
  readonly up: Contexts | undefined;
}

/** What `this` is for a helper or a block when the context is null. */
export const EMPTY: object = Object.seal({});

/** Handlebars adds a level only for a context that differs loosely from the last. */
export function descend(outer: Contexts | undefined, context: unknown): Contexts {
  return outer !== undefined && isSameLevel(context, outer.context)
    ? outer
    : { context, up: outer };
}

function isSameLevel(context: unknown, outer: unknown): boolean {
  if (context === EMPTY && outer === null) return true;
  try {
    // biome-ignore lint/suspicious/noDoubleEquals: see descend
    return context == outer;
  } catch {
    return false; // An object without a prototype cannot be compared with a string.
  }
}
