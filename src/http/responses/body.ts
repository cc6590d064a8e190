import contentDisposition from 'content-disposition';
import { encodeAs, parameterOf } from '../charset.js';
import { allowsBody } from '../conditional.js';
import type { ResponseOptions } from '../types.js';

export interface BodyOptions extends ResponseOptions {
  /** The content type, in place of the usual one. */
  type?: string | undefined;
  /** Text is encoded in it. Bytes and files are only labelled with it. Default: `utf-8`. */
  charset?: string | undefined;
  /** Makes the browser save it rather than show it. */
  download?: boolean | undefined;
  /** The name to save it under, in any script. */
  name?: string | undefined;
}

/** The headers that every kind of body shares. */
export function headersFor(usualType: string, options: BodyOptions, isText: boolean): Headers {
  if (typeof options !== 'object')
    throw new TypeError(`The last argument is an object, such as { status: ${options} }.`);
  const headers = new Headers(options.headers);
  if (!headers.has('content-type')) {
    const type = options.type ?? usualType;
    const charset = parameterOf(type, 'charset')
      ? undefined
      : (options.charset ?? (isText ? 'utf-8' : undefined));
    headers.set('content-type', charset ? `${type}; charset=${charset}` : type);
  }
  if (!headers.has('x-content-type-options')) headers.set('x-content-type-options', 'nosniff');
  const { download, name } = options;
  if ((download || name) && !headers.has('content-disposition')) {
    const safe = name?.toWellFormed().replace(/[\0-\x1f\x7f/\\]/g, '_');
    const fallback = safe
      ?.normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^ -~]|[/\\]/g, '_');
    headers.set(
      'content-disposition',
      contentDisposition(safe, { type: download ? 'attachment' : 'inline', fallback }),
    );
  }
  return headers;
}

export const charsetOf = (headers: Headers, options: BodyOptions): string =>
  parameterOf(headers.get('content-type') ?? '', 'charset') ?? options.charset ?? 'utf-8';

export function bytesResponse(bytes: Uint8Array, headers: Headers, status = 200): Response {
  if (!allowsBody(status)) return new Response(null, { status, headers });
  headers.set('content-length', String(bytes.length));
  return new Response(bytes, { status, headers });
}

export function textResponse(text: string, usualType: string, options: BodyOptions): Response {
  const headers = headersFor(usualType, options, true);
  return bytesResponse(encodeAs(text, charsetOf(headers, options)), headers, options.status);
}
