import type { IncomingMessage } from 'node:http';
import { bodyStream, type HeaderReader, headerReader, isFetchRequest } from '../http/incoming.js';
import type { AnyRequest } from '../http/types.js';

/** What this module needs of any framework's request. */
export interface Incoming {
  readonly method: string;
  readonly host: string | undefined;
  readonly query: string;
  readonly header: HeaderReader;
  /** What a framework's parser has left, if one has already read the body. */
  readonly parsed?: { body?: unknown; file?: unknown; files?: unknown };
  stream(): ReadableStream<Uint8Array> | null;
}

const queryOf = (url: string): string => /\?([^#]*)/.exec(url)?.[1] ?? '';

export function incoming(request: AnyRequest): Incoming {
  const header = headerReader(request);
  const { method = 'GET', url = '/' } = request;
  if (isFetchRequest(request)) {
    const stream = (): ReadableStream<Uint8Array> | null => {
      if (request.bodyUsed) throw new TypeError("The request's body has already been read.");
      return request.body;
    };
    return {
      method,
      header,
      stream,
      host: header('host') ?? new URL(url).host,
      query: queryOf(url),
    };
  }
  const {
    raw = request,
    body,
    file,
    files,
  } = request as { raw?: unknown } & NonNullable<Incoming['parsed']>;
  const message = raw as IncomingMessage;
  // Express 4 sets `body` to {} even when no parser has read anything.
  const isRead = message.readableEnded || message.readableDidRead;
  return {
    method,
    header,
    host: header('host') ?? header(':authority') ?? undefined,
    query: queryOf(url),
    parsed: isRead ? { body, file, files } : undefined,
    stream: () => bodyStream(message),
  };
}
