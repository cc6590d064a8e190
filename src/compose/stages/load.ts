import { kindOf } from '../../errors.js';
import { isThenable, promiseError } from '../../support/promises.js';
import { failed, invalid, refuseInComponent, withPath } from '../state/faults.js';
import { MAY_HAVE, type Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { checkMembers } from '../validate.js';
import { readChildren } from './read.js';

/** A step returns a promise only if it has to wait, so a synchronous tree makes none. */
export type Pending = Promise<unknown> | undefined;
export type Step = (render: Render, node: Node) => Pending;

export const after = <T>(pending: Pending, next: () => T): T | Promise<Awaited<T>> =>
  pending ? (pending.then(next) as Promise<Awaited<T>>) : next();

/** Gives a node its own data and its list of children. If it has to wait for them, it goes on with `resume`. */
export function load(render: Render, node: Node, resume: Step): Pending {
  const data = ownData(render, node);
  if (isThenable(data)) return loadLater(render, node, data, resume);
  setData(node, data);
  return node.mayHave & MAY_HAVE.children ? loadChildren(render, node, resume, false) : undefined;
}

function loadLater(render: Render, node: Node, data: PromiseLike<unknown>, resume: Step): Pending {
  render.unread.addIfSlow(node);
  return Promise.resolve(data).then(
    (value) => {
      setData(node, value);
      return loadChildren(render, node, resume, true) ?? resume(render, node);
    },
    (cause) => Promise.reject(failed(node, 'data', cause)),
  );
}

/** Runs a node's `data` loader alone. */
export async function loadData(render: Render, node: Node): Promise<void> {
  const data = Promise.resolve(ownData(render, node));
  setData(node, await data.catch((cause) => Promise.reject(failed(node, 'data', cause))));
}

function memberOf(node: Node, member: 'data' | 'children'): unknown {
  try {
    return Reflect.get(node.source, member);
  } catch (cause) {
    throw failed(node, member, cause);
  }
}

function ownData(render: Render, node: Node): unknown {
  const problem = checkMembers(node);
  if (problem !== undefined) throw invalid(node, problem);
  if (node.id !== undefined && render.calls > 0) refuseInComponent(node, 'id');
  const given = node.mayHave & MAY_HAVE.data ? memberOf(node, 'data') : undefined;
  if (typeof given !== 'function') return given;
  // As a method, it may give its Renderable the other members.
  node.mayHave = MAY_HAVE.any;
  return callOnce(render, node, 'data', given, [node.scope.context]);
}

function setData(node: Node, data: unknown): void {
  node.scope.throwIfAborted();
  if (typeof data !== 'object' && data !== undefined)
    throw invalid(node, { member: 'data', message: `must give an object, not ${kindOf(data)}` });
  node.data = data ?? {};
}

function loadChildren(render: Render, node: Node, resume: Step, hasWaited: boolean): Pending {
  const given = memberOf(node, 'children');
  if (given === undefined || given === null) return undefined;
  const children =
    typeof given === 'function'
      ? callOnce(render, node, 'children', given, [node.data, node.scope.context])
      : given;
  return Array.isArray(children) || !isThenable(children)
    ? setChildren(render, node, children, resume, hasWaited)
    : setChildrenLater(render, node, children, resume, true);
}

function setChildrenLater(
  render: Render,
  node: Node,
  children: PromiseLike<unknown>,
  resume: Step,
  needsTurn: boolean,
): Pending {
  return Promise.resolve(children).then(
    (list) => setChildren(render, node, list, resume, needsTurn) ?? resume(render, node),
    (cause) => Promise.reject(failed(node, 'children', cause)),
  );
}

function setChildren(
  render: Render,
  node: Node,
  children: unknown,
  resume: Step,
  needsTurn: boolean,
): Pending {
  const turn = needsTurn ? render.throttle.turn(node.depth, children) : undefined;
  if (turn !== undefined || node.scope.failure !== undefined) render.unread.add(children);
  node.scope.throwIfAborted();
  if (turn !== undefined) return setChildrenLater(render, node, turn, resume, false);
  readChildren(render, node, children);
  return undefined;
}

function callOnce(
  { loaded }: Render,
  node: Node,
  member: string,
  loader: unknown,
  args: unknown[],
): unknown {
  // What goes into the cache must be loaded after its tags' versions were read.
  if (loaded === undefined || node.scope.recording) return call(node, member, loader, args);
  const results = loaded.get(node.source) ?? new Map<string, unknown>();
  if (!results.has(member)) {
    const result = call(node, member, loader, args);
    // A query builder runs its query each time that it is awaited.
    results.set(member, isThenable(result) ? Promise.resolve(result) : result);
    loaded.set(node.source, results);
  }
  return results.get(member);
}

/** Calls one of a Renderable's functions as a method. */
function call(node: Node, member: string, method: unknown, args: unknown[]): unknown {
  node.scope.throwIfAborted();
  try {
    return Reflect.apply(method as () => unknown, node.source, args);
  } catch (cause) {
    throw failed(node, member, cause);
  }
}

/** The same, for a function that must not give a promise. */
export function callNow(node: Node, member: string, method: unknown, args: unknown[]): unknown {
  const value = call(node, member, method, args);
  if (isThenable(value)) throw withPath(node, promiseError(value, `The result of \`${member}\``));
  return value;
}
