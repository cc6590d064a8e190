import { markRegion } from '../../assets/client.js';
import { after, type Pending, type Step } from '../stages/load.js';
import { htmlOf, setHtml } from '../stages/print.js';
import { checkDescent, read, standIn } from '../stages/read.js';
import type { Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import type { Scope } from '../state/scope.js';
import type { Renderable } from '../types.js';

// A guard does the real work on a stand-in, so that work which fails or is abandoned leaves no
// trace on the node itself. The node is then sealed around whichever stand-in succeeded.

/** A stand-in that is another Renderable: a fallback or a placeholder. It inherits the node's `@id`. */
export function substitute(render: Render, node: Node, scope: Scope, source: Renderable): Node {
  checkDescent(render, node);
  const inner = read(source, scope, node) as Node;
  inner.id ??= node.id;
  return inner;
}

/** Makes a node contribute what `shown` does, and show its parent nothing but `_Render`. */
export function seal(
  render: Render,
  node: Node,
  shown: Node,
  html = htmlOf(render, shown),
  region?: number,
): undefined {
  node.children = [shown];
  node.role = { kind: 'sealed', region };
  node.data = {};
  if (node.id !== undefined) render.hasIds = true;
  setHtml(node, region === undefined ? html : markRegion(region, html));
}

/** Composes a node as a guard would, when the guard has nothing to do. */
export function sealed(render: Render, node: Node, next: Step): Pending {
  const inner = standIn(node, node.scope);
  return after(next(render, inner), () => seal(render, node, inner));
}
