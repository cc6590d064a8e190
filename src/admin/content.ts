import type { LoadContext, Renderable } from '../index.js';
import { classify } from '../values/datum/classify.js';
import { type Datum, Phrase, type Piece, toPieces } from '../values/datum/show.js';
import { fromLocals } from './spreadable.js';

/**
 * A value, a Renderable, or a list of them; or a promise or function that gives one while the page
 * loads. `null`, `undefined` and `false` are skipped.
 */
export type Content = Datum | Renderable | Loading | readonly Content[];

type Loaded = Datum | Renderable | ((context: LoadContext) => Content) | readonly Content[];

type Loading = PromiseLike<Loaded> | ((context: LoadContext) => Content);

export const isLoading = (part: unknown): part is Loading =>
  typeof part === 'function' ||
  (typeof part === 'object' && typeof (part as PromiseLike<Loaded> | null)?.then === 'function');

/** A promise may fail before the render asks for it, or lie in a tab that is never opened. */
export function expectFailure(content: Content): void {
  if (content instanceof Promise) content.catch(() => {});
  else if (Array.isArray(content)) content.forEach(expectFailure);
}

/** Content whose promises and functions have given theirs. */
export async function loaded(content: Content, context: LoadContext): Promise<Loaded> {
  if (Array.isArray(content)) return Promise.all(content.map((part) => loaded(part, context)));
  if (!isLoading(content)) return content;
  return loaded(await (typeof content === 'function' ? content(context) : content), context);
}

export type Part = Exclude<Content, readonly Content[]>;

/** Content as a flat list, without what is skipped. */
export function flattenContent(content: Content): Part[] {
  if (content === null || content === undefined || content === false || content === '') return [];
  if (Array.isArray(content)) return content.flatMap(flattenContent);
  expectFailure(content);
  return [content as Part];
}

const hasToJson = (part: object): boolean => typeof Reflect.get(part, 'toJSON') === 'function';

/** Also content that loads. An ORM's record is data, even with a field called `template`. */
export function isRenderable(part: unknown): part is Renderable {
  if (typeof part !== 'object' || part === null) return typeof part === 'function';
  const { template, then, toHTML } = part as Renderable & { then?: unknown; toHTML?: unknown };
  if (typeof then === 'function') return true;
  // A template's `(component …)` is both HTML and a Renderable.
  return typeof template === 'string' && (!hasToJson(part) || typeof toHTML === 'function');
}

function pieceNode(piece: Piece): Renderable {
  if (typeof piece === 'string') return { template: 'admin/text', data: { text: piece } };
  return piece instanceof Phrase
    ? {
        template: 'admin/text',
        data: fromLocals((locals) => ({ text: piece.textFor(locals) })),
      }
    : { template: 'admin/time', data: { time: piece.toISOString(), date: piece } };
}

/** Among a page's content, a plain object is a Renderable that lacks its template: an error. */
const isNode = (part: Part): part is Renderable =>
  isRenderable(part) ||
  (typeof part === 'object' &&
    !hasToJson(part as object) &&
    !(part instanceof Map) &&
    classify(part).kind === 'json');

const toChildren = (content: Content): Renderable[] =>
  flattenContent(content).flatMap((part) => {
    if (isLoading(part)) return withContent(part, { template: 'admin/group' });
    return isNode(part) ? part : toPieces(part).map(pieceNode);
  });

/** Such as the slash in `[done, '/', all]`. */
const JOINER = /^[\p{P}\p{Sm}\p{Sc}]+$/u;

const joins = (part: Part, edge: RegExp): boolean =>
  isRenderable(part) || (typeof part === 'string' && (edge.test(part) || JOINER.test(part)));

/** Parts that may be data of any shape. In a list, commas part the values that nothing else does. */
export const readable = (parts: readonly Part[], isList: boolean): Content[] =>
  parts.map((part, index) => {
    if (isRenderable(part)) return part;
    const isJoined = !isList || index === 0 || joins(parts[index - 1], /\s$/) || joins(part, /^\s/);
    return isJoined ? toPieces(part) : [', ', toPieces(part)];
  });

/** A node whose template prints its content with `{{render _Array}}`. */
export function withContent(content: Content, node: Renderable): Renderable {
  if (!isLoading(content)) return { ...node, aggregate: 'array', children: toChildren(content) };
  expectFailure(content);
  return {
    ...node,
    aggregate: 'array',
    children: async (_, context) => toChildren(await loaded(content, context)),
  };
}
