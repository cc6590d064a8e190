import type { Renderable } from '../index.js';

/** Text, a Renderable, or a list of them. `null`, `undefined` and `false` are skipped. */
export type Content =
  string | number | bigint | boolean | Date | null | undefined | Renderable | readonly Content[];

function childrenOf(content: Content): Renderable[] {
  if (content === null || content === undefined || content === false || content === '') return [];
  if (Array.isArray(content)) return content.flatMap(childrenOf);
  if (content instanceof Date)
    return [{ template: 'admin/time', data: { time: content.toISOString() } }];
  return [
    typeof content === 'object'
      ? (content as Renderable)
      : { template: 'admin/text', data: { text: String(content) } },
  ];
}

/** A node whose template prints its content with `{{render _Array}}`. */
export const holding = (content: Content, node: Renderable): Renderable => ({
  ...node,
  aggregate: 'array',
  children: childrenOf(content),
});

/** A link to the same page with some parameters changed; `undefined` removes one. */
export function withParams(
  url: string | URL,
  changes: Record<string, string | number | undefined>,
): string {
  const { pathname, searchParams } = parseUrl(url);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined || value === '') searchParams.delete(name);
    else searchParams.set(name, String(value));
  }
  // Two slashes at the start would make it a link to another host.
  return pathname.replace(/^\/+/, '/') + (searchParams.size > 0 ? `?${searchParams}` : '');
}

export const parseUrl = (url: string | URL): URL => new URL(url, 'http://localhost');

/** Text as a part of an element's id. */
export const idPart = (text: string): string =>
  text.replaceAll('.', '-').replace(/[^\w-]/g, (char) => `_${char.charCodeAt(0)}`);
