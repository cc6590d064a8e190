import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Locals, Renderable } from '../compose/types.js';
import type { Engine } from '../engine.js';
import { answer } from './answer.js';
import { headerReader, leaveSignal } from './incoming.js';
import type { Answer, RespondOptions } from './types.js';

/** What `res.page` and `reply.page` share. It gives `undefined` if the client has left. */
export async function answerPage(
  engine: Engine,
  request: IncomingMessage,
  response: ServerResponse,
  framework: { readonly locals?: Locals; getHeader(name: string): unknown },
  root: Renderable,
  given: RespondOptions = {},
): Promise<Answer | undefined> {
  const signal = leaveSignal(response);
  const options = { ...given, clientSignal: signal };
  const frameworkLocals = framework.locals;
  // What the handler has already set on the response wins over our defaults.
  for (const name of ['content-type', 'etag']) {
    const value = framework.getHeader(name);
    if (value === undefined) continue;
    options.headers = new Headers(options.headers);
    if (!options.headers.has(name)) options.headers.set(name, String(value));
  }
  options.locals = { ...frameworkLocals, ...given.locals };
  options.status ??= response.statusCode;
  // The names that Helmet's guide, and most apps, keep it under.
  const nonce = frameworkLocals?.nonce ?? frameworkLocals?.cspNonce;
  if (typeof nonce === 'string') options.nonce ??= nonce;
  try {
    return await answer(engine, request.method ?? 'GET', headerReader(request), root, options);
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  }
}
