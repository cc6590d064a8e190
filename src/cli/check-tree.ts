import type { Renderable } from '../compose/types.js';
import {
  checkAsset,
  checkBreadcrumbs,
  checkGuards,
  checkLoaders,
  checkMembers,
  checkTitle,
  isRenderable,
  isSkipped,
  notRenderable,
  type Problem,
} from '../compose/validate.js';
import { suggest } from '../errors.js';

const MEMBERS = `name template data children aggregate immediate scripts styles breadcrumbs title
  layout id fallback timeout placeholder cache`.split(/\s+/);

function ownProblem(source: Renderable): Problem | undefined {
  // JSON has no methods or private state, so an unknown key can only be a slip.
  const unknown = Object.keys(source).find((key) => !MEMBERS.includes(key) && !key.startsWith('$'));
  if (unknown !== undefined) {
    const fix = suggest(unknown, MEMBERS, 'Move it into `data`.');
    return { member: unknown, message: `is not a member of a Renderable. ${fix}` };
  }
  const assets = (list: 'scripts' | 'styles'): Problem | undefined =>
    source[list]?.map((entry, index) => checkAsset(list, entry, index)).find(Boolean);
  return (
    checkMembers(source) ??
    checkLoaders(source) ??
    checkGuards(source) ??
    assets('scripts') ??
    assets('styles') ??
    checkTitle(source.title) ??
    checkBreadcrumbs(source.breadcrumbs)
  );
}

/** The first fault of a tree that was read from JSON, with the path to the member. */
export function checkTree(tree: unknown): Problem | undefined {
  const queue: [path: string, value: unknown][] = [['', tree]];
  for (const [path, value] of queue) {
    if (!isRenderable(value)) return notRenderable(path || 'the root', value);
    const below = (member: string): string => (path ? `${path}.${member}` : member);
    const problem = ownProblem(value);
    if (problem) return { ...problem, member: below(problem.member) };
    // Anything deeper is past the engine's own limit, which it reports.
    if (path.length > 10_000) continue;

    for (const [index, child] of ((value.children ?? []) as unknown[]).entries()) {
      if (!isSkipped(child)) queue.push([below(`children[${index}]`), child]);
    }
    for (const member of ['fallback', 'placeholder'] as const) {
      if (value[member]) queue.push([below(member), value[member]]);
    }
    for (const [index, layout] of [value.layout || []].flat().entries()) {
      const member = Array.isArray(value.layout) ? `layout[${index}]` : 'layout';
      if (typeof layout !== 'string') queue.push([below(member), layout]);
    }
  }
  return undefined;
}
