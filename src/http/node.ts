import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Logger } from '../compose/types.js';
import { safeLogger } from '../engine/logger.js';
import { nodeBuiltIn } from '../support/node-built-in.js';
import { isRead } from './conditional.js';
import { bodyStream, leaveSignal, linkRequest } from './incoming.js';
import { mergeVary } from './target.js';
import type { Answer } from './types.js';

/** A Fetch `Request` for a request of Node's or Express's. With the response, it aborts when the client leaves. */
export function toRequest(request: IncomingMessage, response?: ServerResponse): Request {
  const {
    method = 'GET',
    url = '/',
    originalUrl = url,
  } = request as IncomingMessage & { originalUrl?: string };
  const headers = new Headers();
  for (const [name, value] of Object.entries(request.headers)) {
    if (value !== undefined && !name.startsWith(':')) headers.set(name, String(value));
  }
  const scheme = 'encrypted' in request.socket ? 'https' : 'http';
  const host = request.headers.host ?? request.headers[':authority'] ?? 'localhost';
  // Joined as text, since `new URL` would take a path that starts with `//` for a host.
  const address = originalUrl.startsWith('/')
    ? new URL(`${scheme}://${host}`).origin + originalUrl
    : originalUrl;
  const body = isRead(method) ? null : bodyStream(request);
  const made = new Request(address, {
    method,
    headers,
    body,
    duplex: 'half',
    signal: response && leaveSignal(response),
  });
  if (body) linkRequest(made, request);
  return made;
}

export async function writeAnswer(
  response: ServerResponse,
  { status, headers, body }: Answer,
): Promise<void> {
  response.statusCode = status;
  for (const [name, value] of headers) {
    if (name === 'set-cookie') response.appendHeader(name, value);
    else
      response.setHeader(
        name,
        name === 'vary' ? mergeVary(response.getHeader(name), value) : value,
      );
  }
  if (!(body instanceof ReadableStream)) {
    response.end(body ?? undefined);
  } else if (response.req.method === 'HEAD' || response.destroyed) {
    response.end();
    await body.cancel();
  } else {
    await pipe(body, response).catch((error) => {
      // Before the first byte, whoever handles the error can still answer.
      if (response.headersSent) response.destroy();
      else for (const [name] of headers) response.removeHeader(name);
      if (error.code !== 'ABORTED') throw error;
    });
  }
}

function pipe(body: ReadableStream<Uint8Array>, response: ServerResponse): Promise<void> {
  return new Promise((resolve, reject) => {
    const source = nodeBuiltIn('stream').Readable.fromWeb(body).on('error', reject);
    source.pipe(response).on('close', () => {
      source.destroy();
      resolve();
    });
    // The `compression` middleware adds `flush`, and holds back what is written until it is called.
    const { flush } = response as { flush?: () => void };
    if (flush) source.on('data', () => flush.call(response));
  });
}

/** Writes a Fetch `Response` to a response of Node's or Express's. Its `Vary` and cookies add to those already set. */
export async function sendResponse(
  response: ServerResponse,
  from: Response | Promise<Response>,
): Promise<void> {
  const { status, headers, body } = await from;
  await writeAnswer(response, { status, headers: [...headers], body });
}

/**
 * Lets `node:http` run a Fetch handler. An error that it throws is answered with its `status`, or 500.
 *
 * @example
 * createServer(toListener((request) => respond(engine, request, Home()))).listen(3000);
 */
export function toListener(
  handler: (request: Request) => Response | Promise<Response>,
  logger: Logger = console,
): RequestListener {
  return async (incoming, response) => {
    let request: Request | undefined;
    try {
      request = toRequest(incoming, response);
      await sendResponse(response, handler(request));
    } catch (error) {
      if (request?.signal.aborted && !response.headersSent) return;
      const given = request ? Number(Object(error).status) : 400;
      const status = given >= 400 && given < 600 ? given : 500;
      // A streamed page has logged its own failure.
      if (status >= 500 && !(response.headersSent && Object(error).name === 'RenderError'))
        safeLogger(logger).error(error);
      if (response.headersSent) return void response.destroy();
      for (const name of response.getHeaderNames()) response.removeHeader(name);
      response
        .writeHead(status, { 'content-type': 'text/plain; charset=utf-8' })
        .end(nodeBuiltIn('http').STATUS_CODES[status]);
    }
  };
}
