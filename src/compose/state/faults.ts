import { messageOf, RenderError, withDetails } from '../../errors.js';
import type { Problem } from '../validate.js';
import { CALLED, lineageOf, type Node } from './node.js';

export function labelOf({ name, template, parent, index }: Node): string {
  const label = String(name ?? template ?? '(unnamed)');
  const isListed = parent !== undefined && (parent.aggregate ?? 'map') !== 'map';
  return isListed && index >= 0 ? `${label}[${index}]` : label;
}

export function pathOf(node: Node): string {
  const nodes = lineageOf(node);
  const left = nodes.length > 24 ? nodes.splice(12, nodes.length - 24).length : 0;
  const labels = nodes.map(labelOf);
  if (left > 0) labels.splice(12, 0, `(${left} more)`);
  return labels.join(' > ');
}

export const faultAt = (
  node: Node,
  code: RenderError['code'],
  reason: string,
  cause?: unknown,
): RenderError => new RenderError(code, reason, { path: pathOf(node), cause });

export const invalid = (node: Node, { member, message }: Problem): RenderError =>
  faultAt(node, 'INVALID_RENDERABLE', `\`${member}\` ${message}.`);

export const needsToBeChild = (node: Node, code: RenderError['code'], act: string): RenderError =>
  faultAt(
    node,
    code,
    `A component that a template calls cannot ${act}. Declare it as a child, and print it with {{render Name}}.`,
  );

/** No search can find what only a template makes, and a cached one would keep its caller's block. */
export function refuseInComponent(node: Node, member: string): void {
  if (lineageOf(node).some(({ index }) => index === CALLED))
    throw needsToBeChild(node, 'INVALID_RENDERABLE', `have \`${member}\``);
}

/** The error for something that one of a node's functions threw. */
export function failed(node: Node, member: string, cause: unknown): RenderError {
  const reason = node.scope.failure?.reason;
  if (reason instanceof RenderError) return reason;
  const subject = member === 'getter' ? 'A getter of it or its data' : `Its \`${member}\` function`;
  return faultAt(node, 'LOADER_FAILED', `${subject} failed: ${messageOf(cause)}`, cause);
}

/** Adds a node's path to an error that has none. */
export const withPath = (node: Node, error: unknown): unknown =>
  error instanceof RenderError && error.path === undefined
    ? withDetails(error, { path: pathOf(node) })
    : error;

export const repeatedId = (id: string, first: Node, second: Node): RenderError =>
  faultAt(
    second,
    'DUPLICATE_ID',
    `The id "${id}" is also that of ${pathOf(first)}. Give each its own.`,
  );
