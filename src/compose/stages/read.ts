import { describeLoop, kindOf } from '../../errors.js';
import { expectStack } from '../../runtime/stack.js';
import { faultAt, invalid, labelOf } from '../state/faults.js';
import { lineageOf, NO_CHILDREN, NOT_LOADED, type Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import type { Scope } from '../state/scope.js';
import type { Children, Renderable } from '../types.js';
import { isRenderable, isSkipped, notRenderable } from '../validate.js';

/**
 * Reads a Renderable's members once, since objects of many shapes are slow to read. Those that may be
 * getters which do work (`data`, `children`, `title`, `breadcrumbs`) are left to the stage that needs them.
 */
export function read(
  source: Renderable,
  scope: Scope,
  parent: Node | undefined = undefined,
  index = -1,
): Node {
  const { fallback, timeout, placeholder, cache } = source;
  const isGuarded = fallback || placeholder || cache || timeout !== undefined;
  return {
    name: source.name,
    template: source.template,
    id: source.id ?? undefined,
    aggregate: source.aggregate,
    immediate: source.immediate,
    scripts: source.scripts,
    styles: source.styles,
    source,
    guards: isGuarded ? { fallback, timeout, placeholder, cache } : undefined,
    parent,
    index,
    depth: parent === undefined ? 1 : parent.depth + 1,
    scope,
    data: NOT_LOADED,
    children: NO_CHILDREN,
    head: undefined,
    html: undefined,
    lastPrint: undefined,
    fills: undefined,
    role: undefined,
  };
}

/** A node that no stage has filled yet, in the same place in the tree as this one. */
export function standIn(node: Node, scope: Scope, id = node.id): Node {
  return {
    name: node.name,
    template: node.template,
    id,
    aggregate: node.aggregate,
    immediate: node.immediate,
    scripts: node.scripts,
    styles: node.styles,
    source: node.source,
    guards: node.guards,
    parent: node.parent,
    index: node.index,
    depth: node.depth,
    scope,
    data: NOT_LOADED,
    children: NO_CHILDREN,
    head: undefined,
    html: undefined,
    lastPrint: undefined,
    fills: undefined,
    role: undefined,
  };
}

export function readChildren(render: Render, node: Node, sources: unknown): void {
  if (!Array.isArray(sources)) {
    const message = `must give an array, not ${kindOf(sources)}`;
    throw invalid(node, { member: 'children', message });
  }
  try {
    render.spend(sources.length);
    const children: Node[] = [];
    for (let index = 0; index < sources.length; index++) {
      const source = (sources as Children)[index];
      if (isSkipped(source)) continue;
      if (!isRenderable(source)) throw invalid(node, notRenderable(`children[${index}]`, source));
      children.push(read(source, node.scope, node, children.length));
    }
    if (children.length > 0) checkDescent(render, node);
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
