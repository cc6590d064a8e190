import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Locals, Renderable } from '../compose/types.js';
import type { Engine } from '../engine.js';
import { type Answer, answer } from './answer.js';
import { headerReader, leaveSignal } from './incoming.js';
import type { RespondOptions } from './options.js';
import { withSignal } from './respond.js';

/** What `res.page` and `reply.page` share. It gives `undefined` if the client has left. */
export async function answerPage(
  engine: Engine,
  request: IncomingMessage,
  response: ServerResponse,
  frameworkLocals: Locals | undefined,
  root: Renderable,
  given: RespondOptions = {},
): Promise<Answer | undefined> {
  const signal = leaveSignal(response);
  const options = withSignal(given, signal);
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
