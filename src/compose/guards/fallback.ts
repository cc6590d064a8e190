import { messageOf, RenderError } from '../../errors.js';
import { Collection } from '../stages/collect.js';
import { after, callNow, type Pending, type Step } from '../stages/load.js';
import { htmlOf } from '../stages/print.js';
import { standIn } from '../stages/read.js';
import { faultAt, invalid } from '../state/faults.js';
import type { Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { isRenderable, notRenderable } from '../validate.js';
import { seal, substitute } from './seal.js';

/** Hidden failures count against `maxNodes`, or fallbacks would let a recursion go on for ever. */
const costOf = ({ code }: RenderError): number =>
  code === 'MAX_DEPTH' || code === 'CYCLE' ? 2000 : 10;

function fallbackFor(render: Render, node: Node, thrown: unknown): Node {
  const error =
    thrown instanceof RenderError
      ? thrown
      : faultAt(node, 'LOADER_FAILED', messageOf(thrown), thrown);
  render.spend(costOf(error));
  render.settings.logger.error(error);
  node.scope.recording?.spoil();
  const fallback = node.guards?.fallback;
  const source =
    typeof fallback === 'function' ? callNow(node, 'fallback', fallback, [error]) : fallback;
  render.unread.add(source);
  if (!isRenderable(source)) throw invalid(node, notRenderable('fallback', source));
  return substitute(render, node, node.scope, source);
}

export function withFallback(render: Render, node: Node, next: Step, compose: Step): Pending {
  const scope = node.scope.child();
  scope.isBoundary = true;
  const inner = standIn(node, scope);

  function succeed(): undefined {
    scope.throwIfAborted();
    const html = htmlOf(render, inner);
    // A missing script or a broken fill is a failure of this subtree too.
    render.slots?.settle(inner, false);
    new Collection(render.catalog).add(inner);
    const { late } = render;
    if (late === undefined || scope.late === undefined) return seal(render, node, inner, html);

    // A streamed descendant may still fail, when this HTML has already been sent.
    const region = late.newRegion();
    const replacement = async (error: unknown): Promise<Node> => {
      const fallback = fallbackFor(render, node, error);
      await compose(render, fallback);
      return fallback;
    };
    scope.onAbort((error) => {
      if (!node.scope.failure) late.send(node, region, replacement(error));
    });
    return seal(render, node, inner, html, region);
  }

  function recover(error: unknown): Pending {
    render.unread.add(node.source);
    node.scope.throwIfAborted();
    scope.abort(error);
    const fallback = fallbackFor(render, node, error);
    return after(compose(render, fallback), () => seal(render, node, fallback));
  }

  try {
    const pending = next(render, inner);
    return pending ? scope.race(pending).then(succeed).catch(recover) : succeed();
  } catch (error) {
    return recover(error);
  }
}
