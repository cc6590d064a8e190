import { ignore } from '../../support/promises.js';
import type { Pending, Step } from '../stages/load.js';
import { faultAt } from '../state/faults.js';
import type { Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import type { Scope } from '../state/scope.js';

/** Node's timers fire at once if given more than this. */
const MAX_DELAY = 2 ** 31 - 1;

/** Runs work in a scope that fails after a node's `timeout`. */
export function timed(node: Node, outer: Scope, work: (scope: Scope) => Pending): Pending {
  const scope = outer.child();
  const pending = work(scope);
  if (pending === undefined && scope.late === undefined) return undefined;

  const timeout = node.guards?.timeout as number;
  let isWaitedFor = pending !== undefined;
  const expire = (): void => {
    const error = faultAt(
      node,
      'TIMEOUT',
      `It took more than ${timeout} ms. Speed up its loaders, or raise \`timeout\`.`,
    );
    if (isWaitedFor) scope.abort(error);
    else scope.fail(error);
  };
  const timer = setTimeout(expire, Math.min(timeout, MAX_DELAY));
  const stop = (): void => clearTimeout(timer);
  scope.onAbort(stop);

  // Streamed descendants are part of the subtree too, and may start more of their own.
  const finish = async (): Promise<void> => {
    await pending;
    isWaitedFor = false;
    for (const late of scope.late ?? []) await late.catch(ignore);
  };
  finish().then(stop, stop);
  return pending && scope.race(pending);
}

export function withTimeout(render: Render, node: Node, next: Step): Pending {
  return timed(node, node.scope, (scope) => {
    node.scope = scope;
    return next(render, node);
  });
}
