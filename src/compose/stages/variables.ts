import type { Variables } from '../../runtime/types.js';
import type { Node } from '../state/node.js';
import { contextOf } from '../state/plain-value.js';
import type { Render } from '../state/render.js';

function isBelowLayout({ layouts }: Render, node: Node): boolean {
  let top = node;
  while (top.parent !== undefined) top = top.parent;
  return layouts.includes(top);
}

/** The `@variables` of a node's template, or of a stamp that it prints. */
export function variablesFor(render: Render, node: Node, stamp?: object): Variables {
  const { locals, nonce, recording } = node.scope;
  const own: Variables = {
    root: stamp ?? contextOf(node),
    locals,
    nonce,
    id: stamp ? undefined : node.id,
  };
  if (render.openLayout !== undefined) return Object.assign(own, render.openLayout.variables);
  // Cached HTML serves other pages too, so it cannot hold this one's title.
  if (recording !== undefined || !isBelowLayout(render, node)) return own;
  if (render.head !== undefined) return Object.assign(own, render.head);
  const notYet = { enumerable: true, get: () => void render.headReaders?.add(node) };
  return Object.defineProperties(own, { title: notYet, breadcrumbs: notYet });
}
