import type { HeaderReader } from './incoming.js';

/** A tag may hold a comma. One without quotes is not valid, but apps set them. */
const tagsIn = (list: string): string[] => list.match(/(?:W\/)?"[^"]*"|[^\s,]+/g) ?? [];

const isWeak = (tag: string): boolean => tag.startsWith('W/');

/** Whether an `If-None-Match` header lists this tag. Weak and strong tags compare alike. */
export function isUnchanged(ifNoneMatch: string | null | undefined, etag: string): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^W\//, '');
  return tagsIn(ifNoneMatch ?? '').some((tag) => tag === '*' || bare(tag) === bare(etag));
}

const HTTP_DATE =
  /^(?:\w{3,9}, \d\d[ -]\w{3}[ -]\d{2,4} [\d:]{8} GMT|\w{3} \w{3} [ \d]\d [\d:]{8} \d{4})$/;

/** NaN unless it is in one of HTTP's three formats: `Date.parse` alone finds a date in almost anything. */
const timeOf = (date: string | null | undefined): number =>
  date && HTTP_DATE.test(date) ? Date.parse(date.replace(/(?: GMT)?$/, ' GMT')) : Number.NaN;

/** The status that a request's preconditions call for in place of a 200, in the order of RFC 9110, 13.2.2. */
export function preconditionStatus(
  method: string,
  header: HeaderReader,
  response: Headers,
): 304 | 412 | undefined {
  if (method === 'OPTIONS' || method === 'TRACE' || method === 'CONNECT') return undefined;
  const etag = response.get('etag') ?? '';
  const modified = Date.parse(response.get('last-modified') ?? '');
  const required = header('if-match');
  const hasChanged = required
    ? !tagsIn(required).some((tag) => tag === '*' || (tag === etag && !isWeak(tag)))
    : modified > timeOf(header('if-unmodified-since'));
  if (hasChanged) return 412;
  const known = header('if-none-match');
  if (!isRead(method)) return isUnchanged(known, etag) ? 412 : undefined;
  const isFresh = known
    ? isUnchanged(known, etag)
    : modified <= timeOf(header('if-modified-since'));
  return isFresh ? 304 : undefined;
}

/** Whether `If-Range`, if there is one, lets a part be sent. A weak tag does not promise the same bytes. */
export function allowsRange(ifRange: string | null | undefined, response: Headers): boolean {
  if (!ifRange || ifRange === response.get('last-modified')) return true;
  return ifRange === response.get('etag') && !isWeak(ifRange);
}

export const isRead = (method: string | undefined): boolean =>
  method === 'GET' || method === 'HEAD';

export const allowsBody = (status: number): boolean =>
  status !== 204 && status !== 205 && status !== 304;
