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
  return linkTo(pathname, searchParams);
}

/** Two slashes at the start would make it a link to another host. */
export const linkTo = (pathname: string, params: URLSearchParams): string =>
  pathname.replace(/^\/+/, '/') + (params.size > 0 ? `?${params}` : '');

export const parseUrl = (url: string | URL): URL => new URL(url, 'http://localhost');
