import { Markup } from '../../html/markup.js';
import { register } from '../aggregate.js';
import { checkDescent } from '../load.js';
import { Node } from '../node.js';
import { after, type Pending } from '../pipeline.js';
import { print } from '../print.js';
import type { Scope } from '../scope.js';
import type { Renderable } from '../types.js';
import type { Step } from './index.js';

// A guard does the real work on a stand-in, so that work which fails or is abandoned leaves no
// trace on the node itself. The node then shows whichever stand-in succeeded.

export function standIn(node: Node, scope: Scope, source = node.source): Node {
  const inner = new Node(source, node.parent, node.depth, node.render, scope);
  inner.more.standsFor = node.extras?.standsFor ?? node;
  return inner;
}

/** A stand-in that is another Renderable: a fallback or a placeholder. It inherits the node's `@id`. */
export function substitute(node: Node, scope: Scope, source: Renderable): Node {
  checkDescent(node);
  const inner = new Node(source, node, node.depth + 1, node.render, scope);
  inner.more.standsFor = node;
  return inner;
}

export const htmlOf = (node: Node): string => print(node, node.library.start);

/** Makes a node contribute what `shown` does, and show its parent nothing but `_Render`. */
export function show(node: Node, shown: Node, html = htmlOf(shown)): undefined {
  node.children = [shown];
  node.data = { _Render: new Markup(html) };
  node.more.html = html;
  node.more.isSealed = true;
  register(node, true);
}

/** Composes a node as a guard would, when the guard has nothing to do. */
export function sealed(node: Node, next: Step): Pending {
  const inner = standIn(node, node.scope);
  return after(next(inner), () => show(node, inner));
}

/** The node whose HTML appears in this one's place: itself, unless it is sealed. */
export const shownFor = (node: Node): Node =>
  node.extras?.isSealed ? shownFor(node.children[0] as Node) : node;
