import { isThenable, promiseError } from '../promises.js';
import { extend } from '../runtime/copy.js';
import { guardedGet } from '../runtime/read.js';
import { resultOf } from './collect.js';
import { callLoader } from './load.js';
import type { Node } from './node.js';
import type { Breadcrumb } from './types.js';
import { checkBreadcrumbs, checkTitle } from './validate.js';

type Data = Record<string, unknown>;

/** Joins the children's data to a copy of the node's own. A leaf keeps its data as it is. */
export function aggregate(node: Node): void {
  const { aggregate: how, immediate } = node.source;
  const isCopied = node.children.length > 0 || how === 'array' || immediate === true;
  if (isCopied) {
    const into = extend(node.data);
    if (how === 'array') byArray(node, into);
    else if (typeof how === 'function') byFunction(node, into, how);
    else byName(node, into);
    node.data = into;
  }
  register(node, isCopied);
}

/** Makes the node findable by its data, which must therefore be no other node's. */
export function register(node: Node, isFresh: boolean): void {
  const { render } = node;
  if (!isFresh && render.owners.has(node.data)) {
    node.data = Array.isArray(node.data) ? [...node.data] : extend(node.data);
  }
  render.owners.set(node.data, node);
  if (node.id !== undefined) {
    render.identified ??= new Map();
    render.identified.set(node.data, node);
  }
}

function put(node: Node, into: Data, key: string, value: unknown): void {
  if (!(key in into)) {
    into[key] = value;
    return;
  }
  if (Object.hasOwn(into, key) || guardedGet(into, key) !== undefined) {
    const isTwin = node.children.filter(({ source }) => source.name === key).length > 1;
    throw node.error(
      'DUPLICATE_NAME',
      isTwin
        ? `Two children are named "${key}". Rename one, or set \`aggregate: 'array'\`.`
        : `Its data already has the key "${key}", which its children need. Rename one of them.`,
    );
  }
  // A name that a built-in prototype also has, such as `__proto__`.
  Object.defineProperty(into, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

function byName(node: Node, into: Data): void {
  for (const child of node.children) {
    const { name, template } = child.source;
    if (typeof name === 'string') {
      put(node, into, name, child.data);
    } else if (template !== undefined || 'data' in child.source) {
      const message =
        "is needed for its parent's template to find it, unless the parent has `aggregate: 'array'`";
      throw child.invalid({ member: 'name', message });
    }
  }
}

function byArray(node: Node, into: Data): void {
  put(
    node,
    into,
    '_Array',
    node.children.map((child) => child.data),
  );
}

function byFunction(node: Node, into: Data, how: unknown): void {
  for (const child of node.children) callNow(node, 'aggregate', how, [into, resultOf(child)]);
}

export function callNow(node: Node, member: string, fn: unknown, args: unknown[]): unknown {
  const value = callLoader(node, member, fn, args);
  if (isThenable(value)) throw node.own(promiseError(value, `The result of \`${member}\``));
  return value;
}

/** Works out the node's title and breadcrumbs. */
export function describe(node: Node): void {
  const { title, breadcrumbs } = node.source;
  if (title === undefined && breadcrumbs === undefined) return;
  const evaluate = (member: string, given: unknown): unknown =>
    typeof given === 'function' ? callNow(node, member, given, [node.data]) : given;
  const [text, crumbs] = [evaluate('title', title), evaluate('breadcrumbs', breadcrumbs)];
  const problem = checkTitle(text) ?? checkBreadcrumbs(crumbs);
  if (problem) throw node.invalid(problem);
  node.more.title = (text ?? undefined) as string | undefined;
  node.more.breadcrumbs = (crumbs ?? undefined) as Breadcrumb[] | undefined;
}
