import { withCache } from '../cache/with-cache.js';
import type { Node } from '../node.js';
import type { Pending } from '../pipeline.js';
import type { Renderable } from '../types.js';
import { checkGuards } from '../validate.js';
import { withFallback } from './fallback.js';
import { withPlaceholder } from './placeholder.js';
import { sealed } from './stand-in.js';
import { withTimeout } from './timeout.js';

export type Step = (node: Node) => Pending;

/** Outermost first: a fallback catches a timeout, and both may arrive late, but neither is cached. */
const GUARDS = [
  ['placeholder', withPlaceholder],
  ['fallback', withFallback],
  ['timeout', withTimeout],
  [
    'cache',
    (node: Node, next: Step) =>
      node.render.skipsCache ? sealed(node, next) : withCache(node, next),
  ],
] as const;

export const isGuarded = (source: Renderable): boolean =>
  Boolean(source.fallback || source.placeholder || source.cache) || source.timeout !== undefined;

/** Wraps the pipeline's step in the guards that a node asks for. */
export function guard(node: Node, plain: Step): Pending {
  const problem = checkGuards(node.source);
  if (problem) throw node.invalid(problem);
  const step = GUARDS.reduceRight<Step>(
    (next, [member, wrap]) => (node.source[member] ? (inner) => wrap(inner, next) : next),
    plain,
  );
  return step(node);
}
