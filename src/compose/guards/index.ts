import type { Pending, Step } from '../stages/load.js';
import { invalid, refuseInComponent } from '../state/faults.js';
import type { Guards, Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { checkGuards } from '../validate.js';
import { withCache } from './cache.js';
import { withFallback } from './fallback.js';
import { withPlaceholder } from './placeholder.js';
import { withTimeout } from './timeout.js';

/** Outermost first: a fallback catches a timeout, and both may arrive late, but neither is cached. */
const GUARDS = [
  ['placeholder', withPlaceholder],
  ['fallback', withFallback],
  ['timeout', withTimeout],
  ['cache', withCache],
] as const;

/** A guard's scope and stand-in hold as much memory as this many nodes. */
const GUARD_COST = 2;

/** Wraps the `plain` step in the guards that a node asks for. `compose` is for what they show instead. */
export function guard(render: Render, node: Node, plain: Step, compose: Step): Pending {
  const guards = node.guards as Guards;
  render.unread.add(guards.fallback);
  render.unread.add(guards.placeholder);
  const problem = checkGuards(guards);
  if (problem) throw invalid(node, problem);
  if (render.calls > 0 && (guards.cache || guards.placeholder))
    refuseInComponent(node, guards.cache ? 'cache' : 'placeholder');
  let step = plain;
  for (const [member, wrap] of GUARDS.toReversed()) {
    if (!guards[member]) continue;
    const next = step;
    render.spend(GUARD_COST);
    step = (_, inner) => wrap(render, inner, next, compose);
  }
  return step(render, node);
}
