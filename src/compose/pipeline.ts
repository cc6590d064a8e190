import { RenderError } from '../errors.js';
import { ignore } from '../support/promises.js';
import { guard } from './guards/index.js';
import { aggregate } from './stages/aggregate.js';
import { load, type Pending } from './stages/load.js';
import { printNow, setHtml } from './stages/print.js';
import { failed } from './state/faults.js';
import type { Node } from './state/node.js';
import type { Render } from './state/render.js';

export function compose(render: Render, node: Node): Pending {
  return node.guards === undefined
    ? composePlain(render, node)
    : guard(render, node, composePlain, compose);
}

/** Loads a node, composes its children, merges their data, and prints it if it is immediate. */
function composePlain(render: Render, node: Node): Pending {
  return load(render, node, composeLoaded) ?? composeLoaded(render, node);
}

function composeLoaded(render: Render, node: Node): Pending {
  const composing = node.children.length > 0 ? composeAll(render, node.children) : undefined;
  return composing ? composing.then(() => finish(render, node)) : finish(render, node);
}

/** Starts every node before it waits for any. */
export function composeAll(render: Render, nodes: readonly Node[]): Pending {
  let waiting: Promise<unknown>[] | undefined;
  let index = 0;
  try {
    for (; index < nodes.length; index++) {
      const pending = compose(render, nodes[index] as Node);
      if (pending === undefined) continue;
      waiting ??= [];
      waiting.push(pending);
    }
  } catch (error) {
    for (const pending of waiting ?? []) pending.catch(ignore);
    render.unread.add(nodes.slice(index).map(({ source }) => source));
    throw error;
  }
  return waiting?.length === 1 ? waiting[0] : waiting && Promise.all(waiting);
}

function finish(render: Render, node: Node): undefined {
  node.scope.throwIfAborted();
  try {
    aggregate(render, node);
  } catch (error) {
    throw error instanceof RenderError ? error : failed(node, 'getter', error);
  }
  if (node.immediate) printImmediate(render, node);
}

function printImmediate(render: Render, node: Node): void {
  const readers = render.headReaders?.size;
  try {
    printNow(render, node);
  } catch (error) {
    // It may have failed for want of the page's title, with which it will be printed again.
    const isEarly = readers !== render.headReaders?.size && node.scope === render.scope;
    if (!isEarly) throw error;
    setHtml(node, '');
  }
}
