import {
  describeLoop,
  messageOf,
  RenderError,
  type RenderErrorCode,
  withDetails,
} from '../errors.js';
import type { Host, Site, TemplateInfo } from './types.js';

/** Where a tag stands, and how it begins. */
export type TagSite = readonly [line: number, column: number, excerpt: string];

const trails = new WeakMap<object, string[]>();

/** Thrown at the depth limit. Each template adds its name on the way out, to show the loop. */
export function tooDeep(): RenderError {
  const error = new RenderError('MAX_DEPTH', 'Partials nest too deeply.');
  trails.set(error, []);
  return error;
}

/** The error that the compiler gave for a place, which a build keeps for when it is reached. */
export function compileError(
  code: RenderErrorCode,
  reason: string,
  { file }: TemplateInfo,
  site: Site,
): RenderError {
  return new RenderError(code, reason, { file, ...site });
}

const TRAIL_LENGTH = 32;

/** Gives whatever a template threw its file, line and path. */
export function failure(
  thrown: unknown,
  template: TemplateInfo,
  [line, column, excerpt]: TagSite,
  context: unknown,
  host: Host,
  depth: number,
): RenderError {
  const details = { file: template.file, line, column, path: host.pathOf(context, depth === 0) };
  if (!(thrown instanceof RenderError)) {
    const reason = `${excerpt} threw: ${messageOf(thrown)}`;
    return new RenderError('TEMPLATE_FAILED', reason, { ...details, cause: thrown });
  }
  const trail = trails.get(thrown);
  if (trail === undefined) return withDetails(thrown, details);
  trail.unshift(template.name);
  if (depth > 0 && trail.length < TRAIL_LENGTH) return thrown;
  return new RenderError(
    'MAX_DEPTH',
    `Partials nest more than ${host.library.maxDepth} deep: ${describeLoop(trail)}. ` +
      'End the recursion with a condition, or raise `maxDepth`.',
    details,
  );
}
