import type { Site, Visit } from './context.js';
import type { Resource } from './model/resource.js';
import { cellsOf, type Row } from './row.js';

const tilde = (char: string): string =>
  `~${char.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`;

/**
 * Text as one step of a path. Proxies and routers decode `%2F` or drop `..`, and some words are routes,
 * so those are written with a tilde.
 */
export function encodeStep(text: string): string {
  if (/^\d+$/.test(text)) return text;
  if (text === '') return '~';
  if (/^(?:new|-|\.\.?)$/.test(text)) return text.replace(/^./, tilde);
  return encodeURIComponent(text.toWellFormed().replace(/[~/\\%,\0-\x1f]/g, tilde));
}

export function decodeStep(step: string): string | undefined {
  if (!/[%~]/.test(step)) return step;
  try {
    const text = decodeURIComponent(step);
    return text === '~'
      ? ''
      : text.replace(/~([0-7][\dA-F])/g, (_all, hex) =>
          String.fromCharCode(Number.parseInt(hex, 16)),
        );
  } catch {
    return undefined;
  }
}

/** A row's key as one text. SQLite lets a key be NULL, and such a row has none. */
export function keyOf({ key }: Resource, row: Row): string | undefined {
  const cells = cellsOf(row, key);
  return cells.length > 0 && !cells.includes(null)
    ? (cells as string[]).map(encodeStep).join(',')
    : undefined;
}

export function parseKey({ key }: Resource, text: string): string[] | undefined {
  const cells = (key.length === 1 ? [text] : text.split(/,|%2C/i)).map(decodeStep);
  return cells.length === key.length && !cells.includes(undefined)
    ? (cells as string[])
    : undefined;
}

export const homePath = ({ base }: Pick<Site, 'base'>): string => `${base}/`;

export const listPath = ({ site }: Visit, { table }: Resource): string =>
  `${site.base}/${encodeStep(table.name)}`;

export const rowPath = (visit: Visit, resource: Resource, row: Row): string =>
  `${listPath(visit, resource)}/${keyOf(resource, row)}`;

export const hasPage = (resource: Resource, row: Row): boolean =>
  resource.hasPages && keyOf(resource, row) !== undefined;

const LIST = '_list';

const queryText = (params: URLSearchParams): string => (params.size > 0 ? `?${params}` : '');

/** The query by which a row's pages remember the search, filters, order and page of their list. */
export function fromList(search: string): string {
  const set = new URLSearchParams([...new URLSearchParams(search)].filter(([, value]) => value));
  return set.size > 0 ? queryText(new URLSearchParams({ [LIST]: `${set}` })) : '';
}

/** The query of the list that the person came from, or `''`. */
export const listQuery = ({ url }: Visit): string =>
  queryText(new URLSearchParams(url.searchParams.get(LIST) ?? ''));

/** Passes that on to another of the row's pages. */
export const carried = (visit: Visit): string => fromList(listQuery(visit));

/** A path with more parameters in its query. */
export const withQuery = (path: string, params: Record<string, string>): string =>
  `${path}${path.includes('?') ? '&' : '?'}${new URLSearchParams(params)}`;
