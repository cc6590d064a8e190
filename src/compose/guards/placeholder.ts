import { markRegion } from '../../assets/client.js';
import type { Node } from '../node.js';
import { after, compose, type Pending } from '../pipeline.js';
import type { Renderable } from '../types.js';
import type { Step } from './index.js';
import { signal } from './outlet.js';
import { htmlOf, sealed, show, standIn, substitute } from './stand-in.js';

export function withPlaceholder(node: Node, next: Step): Pending {
  const outlet = node.render.stream;
  // Buffered renders wait, and so does HTML that is being made for the cache.
  if (outlet === undefined || node.scope.recording) return sealed(node, next);

  const inner = standIn(node, node.scope.child());
  const [sent, markSent] = signal();
  inner.scope.sent = sent;
  const pending = next(inner);
  if (pending === undefined) {
    node.scope.sent?.then(markSent);
    return show(node, inner);
  }

  const region = outlet.newRegion();
  outlet
    .send(
      node,
      region,
      pending.then(() => inner),
    )
    .then(markSent);
  const placeholder = substitute(node, node.scope, node.source.placeholder as Renderable);
  return after(compose(placeholder), () =>
    show(node, placeholder, markRegion(region, htmlOf(placeholder))),
  );
}
