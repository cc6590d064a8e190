import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AnyRequest } from './types.js';

/** Reads one of a request's headers. */
export type HeaderReader = (name: string) => string | null | undefined;

export const isFetchRequest = (request: AnyRequest): request is Request =>
  typeof request.headers.get === 'function';

export function headerReader(request: AnyRequest): HeaderReader {
  if (isFetchRequest(request)) return (name) => request.headers.get(name);
  return (name) => request.headers[name]?.toString();
}

/** Aborts if the connection closes before the response is complete. */
export function leaveSignal(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const leave = (): void => {
    if (!response.writableFinished) controller.abort(new Error('the client left.'));
  };
  if (response.destroyed) leave();
  else response.once('close', leave);
  return controller.signal;
}

/** Reads only when asked. If cancelled it discards the rest, since destroying it would lose the response too. */
export function bodyStream(request: IncomingMessage): ReadableStream<Uint8Array> {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  return new ReadableStream(
    {
      async pull(controller) {
        chunks ??= request.iterator({ destroyOnReturn: false });
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel() {
        await chunks?.return?.();
        request.resume();
      },
    },
    { highWaterMark: 0 },
  );
}
