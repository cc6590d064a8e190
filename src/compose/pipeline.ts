import { RenderError } from '../errors.js';
import { Markup } from '../html/markup.js';
import { ignore } from '../promises.js';
import { aggregate, describe } from './aggregate.js';
import { guard, isGuarded } from './guards/index.js';
import { load } from './load.js';
import type { Node } from './node.js';
import { print } from './print.js';

/** A step returns a promise only if it has to wait, so a synchronous tree makes none. */
export type Pending = Promise<unknown> | undefined;

export const after = <T>(pending: Pending, next: () => T): T | Promise<Awaited<T>> =>
  pending ? (pending.then(next) as Promise<Awaited<T>>) : next();

export function compose(node: Node): Pending {
  return isGuarded(node.source) ? guard(node, composePlain) : composePlain(node);
}

/** Loads a node, composes its children, merges their data, and renders it if it is immediate. */
function composePlain(node: Node): Pending {
  const loading = load(node);
  return loading ? loading.then(() => composeLoaded(node)) : composeLoaded(node);
}

function composeLoaded(node: Node): Pending {
  const composing = composeAll(node.children);
  return composing ? composing.then(() => finish(node)) : finish(node);
}

/** Starts every node before it waits for any. */
export function composeAll(nodes: readonly Node[]): Pending {
  let waiting: Promise<unknown>[] | undefined;
  try {
    for (const node of nodes) {
      const pending = compose(node);
      if (pending === undefined) continue;
      waiting ??= [];
      waiting.push(pending);
    }
  } catch (error) {
    for (const pending of waiting ?? []) pending.catch(ignore);
    throw error;
  }
  return waiting && Promise.all(waiting);
}

function finish(node: Node): undefined {
  node.scope.throwIfAborted();
  try {
    aggregate(node);
    describe(node);
  } catch (error) {
    throw error instanceof RenderError ? error : node.failed('getter', error);
  }
  if (node.source.immediate) {
    node.more.html = print(node, node.library.start);
    Object.assign(node.data, { _Render: new Markup(node.more.html) });
  }
}
