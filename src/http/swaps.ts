import { assetList } from '../assets/client.js';
import type { NamedFragment as Part } from '../compose/open-page.js';
import { RenderError } from '../errors.js';
import { escapeHtml } from '../html/escape/html.js';
import { findTags, parseAttributes } from '../html/tags.js';
import type { Client } from './target.js';

function* startTags(
  html: string,
): Generator<{ name: string; id?: string; nameEnd: number; end: number }> {
  for (const { name, isEnd, attributes, start, end } of findTags(html)) {
    if (isEnd) continue;
    const id = parseAttributes(attributes).find(([key]) => key === 'id')?.[1];
    yield { name, id, nameEnd: start + 1 + name.length, end };
  }
}

const insert = (html: string, index: number, text: string): string =>
  html.slice(0, index) + text + html.slice(index);

/** Table parts are dropped by the parser unless they are inside their own kind of parent. */
const PARENTS: Record<string, string> = {
  tr: 'tbody',
  td: 'tr',
  th: 'tr',
  tbody: 'table',
  thead: 'table',
};

/** A fragment that replaces the element with its id; or that element's content, if it is not its own. */
function outOfBand(client: Client, { html, id: given }: Part): string {
  const [first] = startTags(html);
  const target = given ?? first?.id;
  if (target === undefined) {
    throw new RenderError(
      'INVALID_RENDERABLE',
      'A renderable in `also` needs an `id`, to say what it replaces.',
    );
  }
  const isOuter = first !== undefined && first.id === target;
  const id = escapeHtml(target);
  switch (client) {
    case 'htmx2': {
      if (isOuter)
        return `<template>${insert(html, first.nameEnd, ' hx-swap-oob="true"')}</template>`;
      const parent = PARENTS[first?.name ?? ''] ?? 'div';
      return `<template><${parent} id="${id}" hx-swap-oob="innerHTML">${html}</${parent}></template>`;
    }
    case 'htmx4':
      // What htmx turns <hx-partial> into; it ignores out-of-band parts inside a plain template.
      return `<template hx type="partial" id="${id}" hx-swap="${isOuter ? 'outerHTML' : 'innerHTML'}">${html}</template>`;
    case 'turbo':
      return `<turbo-stream action="${isOuter ? 'replace' : 'update'}" target="${id}"><template>${html}</template></turbo-stream>`;
    default:
      return `<template data-renderables-also="${id}">${html}</template>`;
  }
}

/** What goes beside the main fragment: the others, and a list of the assets of all. */
export function companions(client: Client, others: Part[], main?: Part): string {
  const parts = main ? [main, ...others] : others;
  const scripts = [
    ...new Map(
      parts.flatMap((part) => part.scripts).map((script) => [script.src, script]),
    ).values(),
  ];
  const styles = [
    ...new Map(parts.flatMap((part) => part.styles).map((style) => [style.href, style])).values(),
  ];
  return others.map((part) => outOfBand(client, part)).join('') + assetList({ scripts, styles });
}

export function bodyId(page: string): string | undefined {
  for (const { name, id } of startTags(page)) if (name === 'body') return id;
  return undefined;
}

/** Turbo keeps only what is inside the frame that it asked for. */
function intoFrame(html: string, frame: string | undefined, extra: string): string | undefined {
  for (const { name, id, end } of startTags(html)) {
    if (name === 'turbo-frame' && id === frame) return insert(html, end, extra);
  }
  return undefined;
}

export const hasFrame = (html: string, frame: string | undefined): boolean =>
  intoFrame(html, frame, '') !== undefined;

const asFrame = ({ id, html }: Part, frame: string | undefined, extra: string): string =>
  frame !== undefined && id === frame
    ? `<turbo-frame id="${escapeHtml(frame)}">${html}${extra}</turbo-frame>`
    : '';

/** The body that a client needs to swap in a fragment, others beside it, and their assets. */
export function swapBody(
  client: Client,
  frame: string | undefined,
  main: Part,
  others: Part[],
): string {
  const extra = companions(client, others, main);
  if (client !== 'turbo') return main.html + extra;
  return intoFrame(main.html, frame, extra) ?? (asFrame(main, frame, extra) || main.html);
}

/** A whole page, in which Turbo finds the frame that `swapBody` would give it. */
export function withFrame(
  page: string,
  frame: string | undefined,
  main: Part,
  others: Part[],
): string {
  const extra = companions('turbo', others, main);
  return (
    intoFrame(page, frame, extra) ??
    page + (intoFrame(main.html, frame, extra) ?? asFrame(main, frame, extra))
  );
}
