import type { Stats } from 'node:fs';
import { lookup } from 'mrmime';
import parseRange from 'range-parser';
import { isAbsent } from '../../support/absent-file.js';
import { nodeBuiltIn } from '../../support/node-built-in.js';
import { allowsRange, isRead, preconditionStatus } from '../conditional.js';
import { bareRequest, type HeaderReader, headerReader } from '../incoming.js';
import type { AnyRequest } from '../types.js';
import { type BodyOptions, headersFor } from './body.js';
import { text, webStream } from './simple.js';

export interface FileOptions extends BodyOptions {
  /** The folder that `path` is in. Nothing outside it is sent, even through a link, nor any hidden file. */
  root?: string | undefined;
  /** With the request, it also answers ranges, HEAD and conditional requests. */
  request?: AnyRequest | undefined;
}

/** Types that a download is likely to have, and the small table lacks. */
const OFFICE = 'application/vnd.openxmlformats-officedocument';
const MORE_TYPES = new Map([
  ['docx', `${OFFICE}.wordprocessingml.document`],
  ['xlsx', `${OFFICE}.spreadsheetml.sheet`],
  ['pptx', `${OFFICE}.presentationml.presentation`],
  ['xls', 'application/vnd.ms-excel'],
  ['ico', 'image/x-icon'],
  ['tar', 'application/x-tar'],
]);

export function typeOfFile(name: string): string | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  const type: unknown = MORE_TYPES.get(extension) ?? lookup(extension);
  return typeof type === 'string' ? type : undefined;
}

export const notFound = (): Response => text('Not Found', { status: 404 });

async function locate(
  path: string,
  root: string | undefined,
): Promise<{ real: string; stats: Stats } | undefined> {
  if (path.includes('\0') || path.split(/[/\\]/).includes('..')) return undefined;
  const fs = nodeBuiltIn('fs').promises;
  const { isAbsolute, join, relative, resolve, sep } = nodeBuiltIn('path');
  try {
    const isInside = root !== undefined && isAbsolute(path) && path.startsWith(resolve(root) + sep);
    const real = await fs.realpath(root === undefined || isInside ? path : join(root, path));
    if (root !== undefined) {
      const below = relative(await fs.realpath(root), real);
      if (isAbsolute(below) || below.split(sep).some((part) => part.startsWith('.')))
        return undefined;
    }
    const stats = await fs.stat(real);
    return stats.isFile() ? { real, stats } : undefined;
  } catch (error) {
    if (isAbsent(error)) return undefined;
    throw error;
  }
}

/** The one range to send. Several, or a malformed or outdated request for one, get the whole file. */
function rangeOf(
  header: HeaderReader,
  headers: Headers,
  size: number,
): parseRange.Range | 'unsatisfiable' | undefined {
  const wanted = header('range')?.toLowerCase();
  if (!wanted || !/^bytes=\s*(?:\d+-\d*|-\d+)/.test(wanted)) return undefined;
  if (!allowsRange(header('if-range'), headers)) return undefined;
  // A suffix longer than the file means all of it.
  const suffix = Number(/^bytes=-(\d+)$/.exec(wanted)?.[1]);
  const ranges = parseRange(size, suffix > size ? 'bytes=0-' : wanted, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

/** Opens the file only when the body is read, so that a response which is dropped holds nothing. */
async function* chunksOf(path: string, start: number, end: number): AsyncGenerator<Uint8Array> {
  if (end >= start) yield* nodeBuiltIn('fs').createReadStream(path, { start, end });
}

/** Streams a file, or answers 404. A path with `..` in it is never followed. */
export async function file(given: string | URL, options: FileOptions = {}): Promise<Response> {
  const path = given instanceof URL ? nodeBuiltIn('url').fileURLToPath(given) : given;
  const found = await locate(path, options.root);
  if (!found) return notFound();
  const { size, mtime, mtimeMs } = found.stats;
  const { basename } = nodeBuiltIn('path');
  const { request, download, name = download ? basename(path) : undefined, status = 200 } = options;
  const type = typeOfFile(path) ?? typeOfFile(name ?? '') ?? 'application/octet-stream';
  const headers = headersFor(
    type,
    { ...options, name },
    (options.type ?? type).startsWith('text/'),
  );
  if (!headers.has('etag'))
    headers.set('etag', `"${size.toString(36)}-${Math.round(mtimeMs * 1000).toString(36)}"`);
  if (!headers.has('last-modified')) headers.set('last-modified', mtime.toUTCString());

  let range: ReturnType<typeof rangeOf>;
  const method = request && bareRequest(request).method;
  if (request && method && status === 200) {
    const header = headerReader(request);
    const instead = preconditionStatus(method, header, headers);
    if (instead)
      return new Response(null, { status: instead, headers: instead === 304 ? headers : {} });
    if (isRead(method)) headers.set('accept-ranges', 'bytes');
    if (method === 'GET') range = rangeOf(header, headers, size);
  }
  if (range === 'unsatisfiable')
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${size}` } });
  const { start, end } = range ?? { start: 0, end: size - 1 };
  if (range) headers.set('content-range', `bytes ${start}-${end}/${size}`);
  headers.set('content-length', String(end - start + 1));
  const body = method === 'HEAD' ? null : webStream(chunksOf(found.real, start, end));
  return new Response(body, { status: range ? 206 : status, headers });
}
