/** The part of a URL that the next character would join. */
export type UrlPart = 'start' | 'scheme' | 'slash' | 'host' | 'path' | 'query';

/** A URL's text as a browser reads it: without leading padding, tabs or line ends. */
export const cleanUrl = (text: string): string => text.replace(/^[\0- ]+|[\t\n\r]/g, '');

export function urlPart(prefix: string): UrlPart {
  const url = cleanUrl(prefix);
  if (url === '') return 'start';
  if (/[?#]/.test(url)) return 'query';
  if (/^[a-z][a-z\d+.-]*$/i.test(url)) return 'scheme';
  if (url === '/' || url === '\\') return 'slash';
  return /^(?:[a-z][a-z\d+.-]*:)?[/\\]{2}[^/\\]*$/i.test(url) ? 'host' : 'path';
}

export function schemeOf(url: string): string | undefined {
  return /^([a-z][a-z\d+.-]*):/i.exec(cleanUrl(url))?.[1]?.toLowerCase();
}

/** A short text that behaves like `prefix` whatever follows, so that branches converge. */
export function shortenUrl(prefix: string): string {
  const url = cleanUrl(prefix).toLowerCase();
  if (/^data:[^,]*(?:html|xml|script|css)/.test(url)) return ACTIVE_DATA;
  if (/^(?:data:[^,]{0,32}|[a-z]{1,10}:\/?)$/.test(url)) return url;
  switch (urlPart(url)) {
    case 'query':
      return '?';
    case 'path':
      return '/_';
    case 'host':
      return /[/\\]$/.test(url) ? '//' : '//_';
    case 'scheme':
      return ['javascript', 'data', 'https'].some((name) => name.startsWith(url)) ? url : 'x';
    default:
      return url;
  }
}

/** A `data:` URL whose content is markup or code, which no URL escaping makes safe. */
export const ACTIVE_DATA = 'data:text/html,';
