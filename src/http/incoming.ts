import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AnyRequest } from './types.js';

/** Reads one of a request's headers. */
export type HeaderReader = (name: string) => string | null | undefined;

/** A request with its own method and headers, as all but Hono's have. */
export type BareRequest = Extract<AnyRequest, { headers: unknown }>;

export const bareRequest = (request: AnyRequest): BareRequest =>
  'headers' in request ? request : request.raw;

export const isFetchRequest = (request: BareRequest): request is Request =>
  typeof request.headers.get === 'function';

export function headerReader(given: AnyRequest): HeaderReader {
  const request = bareRequest(given);
  if (isFetchRequest(request)) return (name) => request.headers.get(name);
  return (name) => request.headers[name]?.toString();
}

const frameworkRequests = new WeakMap<object, BareRequest>();

/** Notes that `framework` is the same request, and knows more: its parsed body, and which proxies to trust. */
export function linkRequest(request: object, framework: BareRequest): void {
  frameworkRequests.set(request, framework);
}

/** The framework's own request behind one that `toRequest` made, or behind Fastify's `raw`. */
export function frameworkRequest(request: BareRequest): BareRequest {
  const linked = frameworkRequests.get(request);
  return linked ? frameworkRequest(linked) : request;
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
        if (!chunks && request.readableDidRead)
          throw new TypeError("The request's body has already been read, probably by a parser.");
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
