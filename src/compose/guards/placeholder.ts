import { RenderError } from '../../errors.js';
import { ignore, withResolver } from '../../support/promises.js';
import { Collection } from '../stages/collect.js';
import type { Pending, Step } from '../stages/load.js';
import { htmlOf } from '../stages/print.js';
import { standIn } from '../stages/read.js';
import { faultAt } from '../state/faults.js';
import type { Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import type { Renderable } from '../types.js';
import { seal, sealed, substitute } from './seal.js';

/** The shell waits this long for a placeholder's own loaders. */
const PATIENCE_MS = 500;
const NOT_NEEDED = new RenderError('ABORTED', 'The placeholder is no longer needed.');

export function withPlaceholder(render: Render, node: Node, next: Step, compose: Step): Pending {
  const { late } = render;
  // Buffered renders wait, and so does HTML that is being made for the cache or for a placeholder.
  if (late === undefined || node.scope.sent === undefined) return sealed(render, node, next);

  const inner = standIn(node, node.scope.child());
  const [sent, markSent] = withResolver();
  inner.scope.sent = sent;
  const pending = next(render, inner);
  if (pending === undefined) {
    node.scope.sent?.then(markSent);
    return seal(render, node, inner);
  }

  const region = late.newRegion();
  const content = pending.then(() => inner);
  late.send(node, region, content).then(markSent);
  return showPlaceholder(render, node, region, content, compose);
}

/** A buffered page never sees its placeholders, so one that fails or is slow only leaves its region empty. */
function showPlaceholder(
  render: Render,
  node: Node,
  region: number,
  content: Promise<Node>,
  compose: Step,
): Pending {
  const scope = node.scope.child();
  scope.sent = undefined;
  content.then(() => scope.abort(NOT_NEEDED), ignore);
  const temporary = (source: Renderable): Node => substitute(render, node, scope, source);

  function show(shown: Node, html: string): undefined {
    const holder = temporary({});
    holder.role = { kind: 'placeholder' };
    holder.children = [shown];
    return seal(render, node, holder, html, region);
  }

  function giveUp(error: unknown): undefined {
    node.scope.throwIfAborted();
    scope.abort(error);
    if (scope.failure?.reason !== NOT_NEEDED) render.settings.logger.error(error);
    return show(temporary({}), '');
  }

  try {
    const placeholder = temporary(node.guards?.placeholder as Renderable);
    const succeed = (): undefined => {
      const html = htmlOf(render, placeholder);
      new Collection(render.catalog).add(placeholder, true);
      return show(placeholder, html);
    };
    const pending = compose(render, placeholder);
    if (pending === undefined) return succeed();
    const reason = `Its placeholder took more than ${PATIENCE_MS} ms, so the page was sent without it.`;
    const timer = setTimeout(() => scope.abort(faultAt(node, 'TIMEOUT', reason)), PATIENCE_MS);
    return scope
      .race(pending)
      .then(succeed)
      .catch(giveUp)
      .finally(() => clearTimeout(timer));
  } catch (error) {
    return giveUp(error);
  }
}
