import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Locals, Renderable } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { answer } from './answer.js';
import { headerReader, leaveSignal } from './incoming.js';
import { pageOptions } from './page-options.js';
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
  const options = {
    ...pageOptions(given, {
      status: response.statusCode,
      locals: framework.locals,
      header: (name) => framework.getHeader(name),
    }),
    clientSignal: signal,
  };
  try {
    return await answer(engine, request.method ?? 'GET', headerReader(request), root, options);
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  }
}
