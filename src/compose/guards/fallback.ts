import { markRegion } from '../../assets/client.js';
import { messageOf, RenderError } from '../../errors.js';
import { callNow } from '../aggregate.js';
import { Collection } from '../collect.js';
import type { Node } from '../node.js';
import { after, compose, type Pending } from '../pipeline.js';
import { settleFills } from '../slots.js';
import { isRenderable, notRenderable } from '../validate.js';
import type { Step } from './index.js';
import { htmlOf, show, standIn, substitute } from './stand-in.js';

function fallbackFor(node: Node, thrown: unknown): Node {
  const error =
    thrown instanceof RenderError ? thrown : node.error('LOADER_FAILED', messageOf(thrown), thrown);
  node.render.logger.error(error);
  node.scope.recording?.spoil();
  const { fallback } = node.source;
  const source =
    typeof fallback === 'function' ? callNow(node, 'fallback', fallback, [error]) : fallback;
  if (!isRenderable(source)) throw node.invalid(notRenderable('fallback', source));
  return substitute(node, node.scope, source);
}

export function withFallback(node: Node, next: Step): Pending {
  const scope = node.scope.child();
  scope.isBoundary = true;
  const inner = standIn(node, scope);

  function succeed(): undefined {
    scope.throwIfAborted();
    const html = htmlOf(inner);
    // A missing script or a broken fill is a failure of this subtree too.
    settleFills(inner);
    new Collection().add(inner);
    const outlet = node.render.stream;
    if (outlet === undefined || scope.late === undefined) return show(node, inner, html);

    // A streamed descendant may still fail, when this HTML has already been sent.
    const region = outlet.newRegion();
    scope.onAbort((error) => {
      if (!node.scope.failure) outlet.replace(node, region, () => fallbackFor(node, error));
    });
    return show(node, inner, markRegion(region, html));
  }

  function recover(error: unknown): Pending {
    node.scope.throwIfAborted();
    scope.abort(error);
    const fallback = fallbackFor(node, error);
    return after(compose(fallback), () => show(node, fallback));
  }

  try {
    const pending = next(inner);
    return pending ? scope.race(pending).then(succeed).catch(recover) : succeed();
  } catch (error) {
    return recover(error);
  }
}
