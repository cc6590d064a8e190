import type { Renderable } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { answer } from './answer.js';
import { headerReader } from './incoming.js';
import type { RespondOptions } from './types.js';

/**
 * Answers with the page, or with the fragment that htmx, a Turbo frame or `X-Fragment` asks for.
 *
 * @example
 * app.get('/monitors/:id', (c) => respond(engine, c.req.raw, MonitorView(c.req.param('id'))));
 */
export async function respond(
  engine: Engine,
  request: Request,
  root: Renderable,
  options: RespondOptions = {},
): Promise<Response> {
  const { body, ...init } = await answer(engine, request.method, headerReader(request), root, {
    ...options,
    clientSignal: request.signal,
  });
  // hono/compress never flushes, but skips what names a coding. `no-transform` would do too, but it
  // would replace a Cache-Control that the framework holds and that cannot be seen from here.
  if (body instanceof ReadableStream && !init.headers.some(([name]) => name === 'content-encoding'))
    init.headers.push(['content-encoding', 'identity']);
  return new Response(body, init);
}
