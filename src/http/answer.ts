import type { Renderable } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { expectFull, type RunOptions } from '../engine/types.js';
import { toJson, unicodeEscape } from '../html/markup.js';
import { toUtf8 } from '../support/bytes.js';
import { allowsBody, isRead, isUnchanged } from './conditional.js';
import { etagOf } from './etag.js';
import type { HeaderReader } from './incoming.js';
import { EVENT_HEADERS } from './page-options.js';
import { swappedBody } from './swapped.js';
import { mergeVary, targetOf, VARY } from './target.js';
import type { Answer, RespondOptions } from './types.js';

/** Waits for the shell, so that a page which fails before it is a rejection and not half a 200. */
async function started(stream: ReadableStream<Uint8Array>): Promise<ReadableStream<Uint8Array>> {
  const reader = stream.getReader();
  let first: Awaited<ReturnType<typeof reader.read>> | undefined = await reader.read();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = first ?? (await reader.read());
      first = undefined;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

function headersFor({
  headers: given,
  events,
}: RespondOptions): [Map<string, string>, cookies: [string, string][]] {
  const all = given ? [...new Headers(given)] : [];
  const headers = new Map([['content-type', 'text/html; charset=utf-8'], ...all]);
  headers.delete('set-cookie');
  headers.set('vary', mergeVary(headers.get('vary'), VARY));
  if (events) {
    if (headers.has('hx-trigger'))
      throw new TypeError('Give `events` or an HX-Trigger header, not both.');
    const details = Object.fromEntries(
      Object.entries(events).map(([name, detail]) => [name, detail ?? {}]),
    );
    // Header values are Latin-1, so the rest goes as JSON escapes.
    headers.set('hx-trigger', toJson(details).replace(/[^ -~]/g, unicodeEscape));
  }
  return [headers, all.filter(([name]) => name === 'set-cookie')];
}

export async function answer(
  engine: Engine,
  method: string,
  header: HeaderReader,
  source: Renderable,
  options: RespondOptions & RunOptions,
): Promise<Answer> {
  const full = expectFull(engine);
  const target = targetOf(header);
  const [headers, cookies] = headersFor(options);
  const finish = (status: number, body: Answer['body']): Answer => ({
    status,
    headers: [...headers, ...cookies],
    body: method === 'HEAD' || !allowsBody(status) ? null : body,
  });
  const { status = 200 } = options;

  // A browser keeps an answer's headers, and hands them over again on each hit and each 304.
  const hasEvents = EVENT_HEADERS.some((name) => (headers.get(name) ?? '{}') !== '{}');
  if (hasEvents) headers.set('cache-control', 'no-store');

  // htmx and Turbo Drive read a whole response before they show any of it.
  const isShownAsItComes = target.isPage && !target.isSwapped && !header('x-turbo-request-id');
  if (options.stream && isShownAsItComes && method !== 'HEAD' && allowsBody(status)) {
    // Otherwise nginx holds the shell back until the end.
    if (!headers.has('x-accel-buffering')) headers.set('x-accel-buffering', 'no');
    return finish(status, await started(engine.stream(source, options)));
  }

  const html = await (target.isPage
    ? full.render(source, target.isSwapped ? { ...options, isSwapped: true } : options)
    : full.open(source, options, (page) => swappedBody(page, target, options.also)));
  const body = toUtf8(html);
  if (options.etag !== false && !hasEvents && status === 200 && isRead(method)) {
    const etag = headers.get('etag') ?? (await etagOf(body));
    headers.set('etag', etag);
    if (isUnchanged(header('if-none-match'), etag)) return finish(304, null);
  }
  if (allowsBody(status)) headers.set('content-length', String(body.length));
  return finish(status, body);
}
