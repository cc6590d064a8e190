import type { Renderable } from '../index.js';
import { classify } from './values/classify.js';
import { type Datum, type Piece, piecesOf } from './values/show.js';

export { idPart } from './ids.js';

/** A value, a Renderable, or a list of them. `null`, `undefined` and `false` are skipped. */
export type Content = Datum | Renderable | readonly Content[];

export type Part = Exclude<Content, readonly Content[]>;

/** Content as a flat list, without what is skipped. */
export function partsOf(content: Content): Part[] {
  if (content === null || content === undefined || content === false || content === '') return [];
  return Array.isArray(content) ? content.flatMap(partsOf) : [content as Part];
}

const hasToJson = (part: object): boolean => typeof Reflect.get(part, 'toJSON') === 'function';

/**
 * An ORM's record is data, even with a field called `template`. A promise or a function is a
 * mistake, which the engine explains.
 */
export function isRenderable(part: unknown): part is Renderable {
  if (typeof part !== 'object' || part === null) return typeof part === 'function';
  const { template, then } = part as Renderable & { then?: unknown };
  return typeof then === 'function' || (typeof template === 'string' && !hasToJson(part));
}

const nodeOf = (piece: Piece): Renderable =>
  typeof piece === 'string'
    ? { template: 'admin/text', data: { text: piece } }
    : { template: 'admin/time', data: { time: piece.toISOString() } };

/** Among a page's content, a plain object is a Renderable that lacks its template: an error. */
const isNode = (part: Part): part is Renderable =>
  isRenderable(part) ||
  (typeof part === 'object' &&
    !hasToJson(part as object) &&
    !(part instanceof Map) &&
    classify(part).kind === 'json');

const childrenOf = (content: Content): Renderable[] =>
  partsOf(content).flatMap((part) => (isNode(part) ? [part] : piecesOf(part).map(nodeOf)));

/** Such as the slash in `[done, '/', all]`. */
const JOINER = /^[\p{P}\p{Sm}\p{Sc}]+$/u;

const joins = (part: Part, edge: RegExp): boolean =>
  isRenderable(part) || (typeof part === 'string' && (edge.test(part) || JOINER.test(part)));

/** Parts that may be data of any shape. In a list, commas part the values that nothing else does. */
export const readable = (parts: readonly Part[], isList: boolean): Content[] =>
  parts.map((part, index) => {
    if (isRenderable(part)) return part;
    const isJoined = !isList || index === 0 || joins(parts[index - 1], /\s$/) || joins(part, /^\s/);
    return isJoined ? piecesOf(part) : [', ', piecesOf(part)];
  });

/** A node whose template prints its content with `{{render _Array}}`. */
export const holding = (content: Content, node: Renderable): Renderable => ({
  ...node,
  aggregate: 'array',
  children: childrenOf(content),
});

/** A link to the same page with some parameters changed; `undefined` removes one, and a list repeats it. */
export function withParams(
  url: string | URL,
  changes: Record<string, string | number | undefined | readonly string[]>,
): string {
  const { pathname, searchParams } = parseUrl(url);
  for (const [name, change] of Object.entries(changes)) {
    const [first, ...others] = typeof change === 'object' ? change : change === '' ? [] : [change];
    if (first === undefined) searchParams.delete(name);
    else searchParams.set(name, String(first));
    for (const other of others) searchParams.append(name, String(other));
  }
  // Two slashes at the start would make it a link to another host.
  return pathname.replace(/^\/+/, '/') + (searchParams.size > 0 ? `?${searchParams}` : '');
}

export const parseUrl = (url: string | URL): URL => new URL(url, 'http://localhost');
