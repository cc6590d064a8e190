import { describeLoop, kindOf } from '../errors.js';
import { isThenable } from '../promises.js';
import { Node } from './node.js';
import type { Pending } from './pipeline.js';
import type { Children } from './types.js';
import { checkMembers, isRenderable, isSkipped, notRenderable } from './validate.js';

/** Gives a node its own data and its list of children. */
export function load(node: Node): Pending {
  const loading = loadData(node);
  return loading ? loading.then(() => loadChildren(node)) : loadChildren(node);
}

export function loadData(node: Node): Pending {
  const { source } = node;
  const problem = checkMembers(source);
  if (problem) throw node.invalid(problem);
  let given: unknown;
  try {
    given = source.data;
  } catch (cause) {
    throw node.failed('data', cause);
  }
  const data =
    typeof given === 'function' ? callOnce(node, 'data', given, [node.scope.context]) : given;
  return isThenable(data) ? setLater(node, 'data', data, setData) : setData(node, data);
}

function loadChildren(node: Node): Pending {
  let given: unknown;
  try {
    given = node.source.children;
  } catch (cause) {
    throw node.failed('children', cause);
  }
  if (given === undefined || given === null) return undefined;
  const children =
    typeof given === 'function'
      ? callOnce(node, 'children', given, [node.data, node.scope.context])
      : given;
  return isThenable(children)
    ? setLater(node, 'children', children, setChildren)
    : setChildren(node, children);
}

function callOnce(node: Node, member: string, loader: unknown, args: unknown[]): unknown {
  const { loaded } = node.render;
  // What goes into the cache must be loaded after its tags' versions were read.
  if (loaded === undefined || node.scope.recording) return callLoader(node, member, loader, args);
  const results = loaded.get(node.source) ?? new Map<string, unknown>();
  if (!results.has(member)) {
    const result = callLoader(node, member, loader, args);
    // A query builder runs its query each time that it is awaited.
    loaded.set(
      node.source,
      results.set(member, isThenable(result) ? Promise.resolve(result) : result),
    );
  }
  return results.get(member);
}

/** Calls one of a renderable's functions as a method. */
export function callLoader(node: Node, member: string, loader: unknown, args: unknown[]): unknown {
  node.scope.throwIfAborted();
  try {
    return Reflect.apply(loader as () => unknown, node.source, args);
  } catch (cause) {
    throw node.failed(member, cause);
  }
}

async function setLater(
  node: Node,
  member: string,
  promise: PromiseLike<unknown>,
  set: (node: Node, value: unknown) => undefined,
): Promise<void> {
  let value: unknown;
  try {
    value = await promise;
  } catch (cause) {
    throw node.failed(member, cause);
  }
  const turn = 'children' in node.source && node.render.pace.turn();
  if (turn) await turn;
  node.scope.throwIfAborted();
  set(node, value);
}

function setData(node: Node, data: unknown): undefined {
  if (typeof data !== 'object' && data !== undefined) {
    throw node.invalid({ member: 'data', message: `must give an object, not ${kindOf(data)}` });
  }
  node.data = data ?? {};
}

export function setChildren(node: Node, sources: unknown): undefined {
  if (!Array.isArray(sources)) {
    throw node.invalid({
      member: 'children',
      message: `must give an array, not ${kindOf(sources)}`,
    });
  }
  const { render, scope } = node;
  const children: Node[] = [];
  for (let index = 0; index < sources.length; index++) {
    const source = (sources as Children)[index];
    if (isSkipped(source)) continue;
    if (!isRenderable(source)) throw node.invalid(notRenderable(`children[${index}]`, source));
    children.push(new Node(source, node, node.depth + 1, render, scope));
  }
  if (children.length > 0) checkDescent(node);
  node.children = children;
}

export function checkDescent(node: Node): void {
  for (let above = node.parent; above; above = above.parent) {
    if (above.source !== node.source) continue;
    const loop = node.lineage.slice(node.lineage.indexOf(above)).map(({ label }) => label);
    throw node.error(
      'CYCLE',
      `It is its own descendant: ${loop.join(' > ')}. Take it out of its children.`,
    );
  }
  const { maxDepth } = node.library;
  if (node.depth < maxDepth) return;
  const trail = node.lineage.map(({ source }) => source.name ?? source.template ?? '(unnamed)');
  throw node.error(
    'MAX_DEPTH',
    `The tree is more than ${maxDepth} deep: ${describeLoop(trail)}. End the recursion, or raise \`maxDepth\`.`,
  );
}
