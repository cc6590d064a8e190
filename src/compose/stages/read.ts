import { describeLoop, kindOf } from '../../errors.js';
import { expectStack } from '../../runtime/stack.js';
import { faultAt, invalid, labelOf } from '../state/faults.js';
import {
  type Guards,
  lineageOf,
  MAY_HAVE,
  NO_CHILDREN,
  NOT_LOADED,
  type Node,
} from '../state/node.js';
import type { Render } from '../state/render.js';
import type { Scope } from '../state/scope.js';
import type { Renderable } from '../types.js';
import { isRenderable, isSkipped, notRenderable } from '../validate.js';

function blankNode(
  source: Renderable,
  scope: Scope,
  parent: Node | undefined,
  index: number,
): Node {
  return {
    name: undefined,
    template: undefined,
    id: undefined,
    aggregate: undefined,
    immediate: undefined,
    scripts: undefined,
    styles: undefined,
    source,
    guards: undefined,
    mayHave: 0,
    parent,
    index,
    depth: parent === undefined ? 1 : parent.depth + 1,
    scope,
    data: NOT_LOADED,
    children: NO_CHILDREN,
    head: undefined,
    list: undefined,
    isIndexed: false,
    html: undefined,
    lastPrint: undefined,
    fills: undefined,
    calls: undefined,
    role: undefined,
  };
}

function copyMembers(node: Node, from: Omit<Renderable, 'data' | 'children'>): void {
  node.name = from.name;
  node.template = from.template;
  node.id = from.id ?? undefined;
  node.aggregate = from.aggregate;
  node.immediate = from.immediate;
  node.scripts = from.scripts;
  node.styles = from.styles;
}

const GUARD_KEYS = ['fallback', 'timeout', 'placeholder', 'cache'];

function guardsOf({ fallback, timeout, placeholder, cache }: Renderable): Guards | undefined {
  const isGuarded = fallback || placeholder || cache || timeout !== undefined;
  return isGuarded ? { fallback, timeout, placeholder, cache } : undefined;
}

/**
 * Reads a literal by the keys that it has. Asking an object for a member that it lacks is slow when
 * its shape is new to V8, as that of each `{ ...spread }` can be. Says whether this was all there is to it.
 */
function readLiteral(node: Node, source: Renderable): boolean {
  const keys = Object.getOwnPropertyNames(source);
  let isGuarded = false;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    if (key === 'template') node.template = Reflect.get(source, key);
    else if (key === 'data') node.mayHave |= MAY_HAVE.data;
    else if (key === 'name') node.name = Reflect.get(source, key);
    else if (key === 'children') node.mayHave |= MAY_HAVE.children;
    else if (key === 'scripts') node.scripts = Reflect.get(source, key);
    else if (key === 'aggregate') node.aggregate = Reflect.get(source, key);
    else if (key === 'styles') node.styles = Reflect.get(source, key);
    else if (key === 'id') node.id = Reflect.get(source, key) ?? undefined;
    else if (key === 'immediate') node.immediate = Reflect.get(source, key);
    else if (key === 'title' || key === 'breadcrumbs') node.mayHave |= MAY_HAVE.head;
    else if (GUARD_KEYS.includes(key)) isGuarded = true;
    else if (key === 'then') return false;
  }
  if (isGuarded) node.guards = guardsOf(source);
  return keys.length > 0;
}

/**
 * Reads a Renderable's members once, or gives `undefined` if it is none. Those that may be getters which
 * do work (`data`, `children`, `title`, `breadcrumbs`) are left to the stage that needs them.
 */
export function read(
  given: unknown,
  scope: Scope,
  parent: Node | undefined = undefined,
  index = -1,
): Node | undefined {
  if (typeof given !== 'object' || given === null) return undefined;
  const node = blankNode(given, scope, parent, index);
  if (Object.getPrototypeOf(given) === Object.prototype && readLiteral(node, given)) return node;
  if (!isRenderable(given)) return undefined;
  copyMembers(node, given);
  node.guards = guardsOf(given);
  node.mayHave = MAY_HAVE.any;
  return node;
}

/** A node that no stage has filled yet, in the same place in the tree as this one. */
export function standIn(node: Node, scope: Scope): Node {
  const inner = blankNode(node.source, scope, node.parent, node.index);
  copyMembers(inner, node);
  inner.guards = node.guards;
  inner.mayHave = node.mayHave;
  return inner;
}

export function readChildren(render: Render, node: Node, sources: unknown): void {
  if (!Array.isArray(sources)) {
    const message = `must give an array, not ${kindOf(sources)}`;
    throw invalid(node, { member: 'children', message });
  }
  try {
    render.spend(sources.length);
    const children = new Array<Node>(sources.length);
    let count = 0;
    for (let index = 0; index < sources.length; index++) {
      const source: unknown = sources[index];
      const child = read(source, node.scope, node, count);
      if (child !== undefined) children[count++] = child;
      else if (!isSkipped(source)) throw invalid(node, notRenderable(`children[${index}]`, source));
    }
    if (count < children.length) children.length = count;
    if (count > 0) checkDescent(render, node);
    node.children = children;
  } catch (error) {
    render.unread.add(sources);
    throw error;
  }
}

export function checkDescent(render: Render, node: Node): void {
  for (let above = node.parent; above !== undefined; above = above.parent) {
    if (above.source !== node.source) continue;
    const lineage = lineageOf(node);
    const loop = lineage.slice(lineage.indexOf(above)).map(labelOf).join(' > ');
    throw faultAt(node, 'CYCLE', `It is its own descendant: ${loop}. Take it out of its children.`);
  }
  if (node.depth % 64 === 0) expectStack();
  const { maxDepth } = render.library;
  if (node.depth < maxDepth) return;
  const trail = lineageOf(node).map(({ name, template }) => name ?? template ?? '(unnamed)');
  throw faultAt(
    node,
    'MAX_DEPTH',
    `The tree is more than ${maxDepth} deep: ${describeLoop(trail)}. End the recursion, or raise \`maxDepth\`.`,
  );
}
