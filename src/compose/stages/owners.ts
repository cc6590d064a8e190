import { extend } from '../../runtime/copy.js';
import { isSealed, lineageOf, type Node } from '../state/node.js';
import type { Render } from '../state/render.js';

// Most templates name the children that they print. For one that hands a child's data about, a table says
// whose data is whose, so that the data needs no mark. Filling it would take a sixth of a plain render.

/** Enters a composed node's descendants in the table. One that shares its data with another gets a copy. */
export function indexBelow(render: Render, node: Node): void {
  if (node.isIndexed || node.children.length === 0 || isSealed(node)) return;
  node.isIndexed = true;
  render.owners ??= new Map();
  for (const child of node.children) {
    if (render.owners.has(child.data)) giveCopy(node, child);
    render.owners.set(child.data, child);
    indexBelow(render, child);
  }
}

function giveCopy(parent: Node, child: Node): void {
  child.data = Array.isArray(child.data) ? [...child.data] : extend(child.data);
  if (parent.list !== undefined) parent.list[child.index] = child.data;
  else if (typeof parent.aggregate !== 'function' && typeof child.name === 'string')
    (parent.data as Record<string, unknown>)[child.name] = child.data;
}

/** The slow way, for data that a template has from outside its own subtree. */
export function searchForOwner({ layouts }: Render, from: Node, data: unknown): Node | undefined {
  const nodes = new Set([...lineageOf(from), ...layouts]);
  for (const node of nodes) {
    if (node.data === data && !lineageOf(from).includes(node)) return node;
    for (const child of node.children) nodes.add(child);
  }
  return undefined;
}
