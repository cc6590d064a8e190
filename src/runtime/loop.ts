import { settled } from '../promises.js';
import type { Variables } from './helper-types.js';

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
