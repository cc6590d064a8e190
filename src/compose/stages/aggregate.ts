import { extend } from '../../runtime/copy.js';
import { guardedGet } from '../../runtime/read.js';
import { faultAt, invalid } from '../state/faults.js';
import { type Head, MAY_HAVE, type Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { checkBreadcrumbs, checkTitle } from '../validate.js';
import { resultOf } from './collect.js';
import { callNow } from './load.js';
import { indexBelow } from './owners.js';

type Data = Record<string, unknown>;

/** Joins the children's data to a copy of the node's own. A leaf keeps its data as it is. */
export function aggregate(render: Render, node: Node): void {
  const { aggregate: how, children } = node;
  if (children.length > 0 || how === 'array' || node.immediate === true) {
    const into = extend(node.data);
    if (how === 'array') byArray(node, into);
    else if (typeof how === 'function') byFunction(render, node, into);
    else byName(node, into);
    node.data = into;
  }
  if (node.id !== undefined) render.hasIds = true;
  if (node.mayHave & MAY_HAVE.head) node.head = headOf(node);
}

const dataOf = (node: Node): object => node.data;

function byFunction(render: Render, node: Node, into: Data): void {
  // Afterwards nobody knows where their data went.
  indexBelow(render, node);
  for (const child of node.children)
    callNow(node, 'aggregate', node.aggregate, [into, resultOf(render.catalog, child)]);
}

function byArray(node: Node, into: Data): void {
  node.list = node.children.map(dataOf);
  put(node, into, '_Array', node.list);
}

function byName(node: Node, into: Data): void {
  const { children } = node;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as Node;
    if (typeof child.name === 'string') {
      put(node, into, child.name, child.data);
    } else if (child.template !== undefined || 'data' in child.source) {
      const message =
        "is needed for its parent's template to find it, unless the parent has `aggregate: 'array'`";
      throw invalid(child, { member: 'name', message });
    }
  }
}

function put(node: Node, into: Data, key: string, value: unknown): void {
  if (key in into) putOverInherited(node, into, key, value);
  else into[key] = value;
}

function putOverInherited(node: Node, into: Data, key: string, value: unknown): void {
  if (Object.hasOwn(into, key) || guardedGet(into, key) !== undefined) {
    const isTwin = node.children.filter(({ name }) => name === key).length > 1;
    throw faultAt(
      node,
      'DUPLICATE_NAME',
      isTwin
        ? `Two children are named "${key}". Rename one, or set \`aggregate: 'array'\`.`
        : `Its data already has the key "${key}", which its children need. Rename one of them.`,
    );
  }
  // A name that a built-in prototype also has, such as `__proto__`.
  Object.defineProperty(into, key, { value, enumerable: true, writable: true, configurable: true });
}

const evaluate = (node: Node, member: string, given: unknown): unknown =>
  (typeof given === 'function' ? callNow(node, member, given, [node.data]) : given) ?? undefined;

function headOf(node: Node): Head | undefined {
  const title = Reflect.get(node.source, 'title');
  const breadcrumbs = Reflect.get(node.source, 'breadcrumbs');
  if (title === undefined && breadcrumbs === undefined) return undefined;
  const head = {
    title: evaluate(node, 'title', title),
    breadcrumbs: evaluate(node, 'breadcrumbs', breadcrumbs),
  };
  const problem = checkTitle(head.title) ?? checkBreadcrumbs(head.breadcrumbs);
  if (problem) throw invalid(node, problem);
  return head as Head;
}
