/** Whether an `If-None-Match` header lists this tag. Weak and strong tags compare alike. */
export function isUnchanged(ifNoneMatch: string | null | undefined, etag: string): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^W\//, '');
  return (ifNoneMatch ?? '')
    .split(',')
    .some((tag) => bare(tag) === '*' || bare(tag) === bare(etag));
}

export const isRead = (method: string | undefined): boolean =>
  method === 'GET' || method === 'HEAD';

export const allowsBody = (status: number): boolean =>
  status !== 204 && status !== 205 && status !== 304;
