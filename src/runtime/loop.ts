import { RenderError } from '../errors.js';
import { settled } from '../support/promises.js';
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
  if (Symbol.iterator in value) return new Loop(itemsOf(value as unknown[]), undefined, parent);
  if (Symbol.asyncIterator in value) {
    const reason = 'This list is async, and templates do not wait. Collect it in `data`.';
    throw new RenderError('PROMISE_IN_TEMPLATE', reason);
  }
  return new Loop(Object.values(value), Object.keys(value), parent);
}

const MAX_ITERATED = 5_000_000;

/** `@last` needs them all beforehand, and a generator may never end. */
function itemsOf(iterable: Iterable<unknown>): unknown[] {
  const items: unknown[] = [];
  for (const item of iterable) {
    if (items.push(item) > MAX_ITERATED)
      throw new RenderError('MAX_DEPTH', `This iterator gives over ${MAX_ITERATED} items.`);
  }
  return items;
}
