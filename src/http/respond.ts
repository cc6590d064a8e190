import type { Renderable } from '../compose/types.js';
import type { Engine } from '../engine.js';
import { answer } from './answer.js';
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
  const header = (name: string): string | null => request.headers.get(name);
  const { body, ...init } = await answer(engine, request.method, header, root, {
    ...options,
    clientSignal: request.signal,
  });
  return new Response(body, init);
}
