import type { IncomingMessage } from 'node:http';
import {
  type BareRequest,
  bareRequest,
  bodyStream,
  frameworkRequest,
  type HeaderReader,
  headerReader,
  isFetchRequest,
} from '../../http/incoming.js';
import type { AnyRequest } from '../../http/types.js';
import { hasKeptBody, keptBody } from './hono.js';

export type Entry = [name: string, value: string | File];

/** What this module needs of any framework's request. */
export interface Incoming {
  readonly method: string;
  readonly query: string;
  readonly header: HeaderReader;
  /** What a framework's parser has left, if one has already read the body. */
  readonly parsed?: { body?: unknown; file?: unknown; files?: unknown };
  stream(): ReadableStream<Uint8Array> | null;
}

type Body = Pick<Incoming, 'parsed' | 'stream'>;

const queryString = (url: string): string => /\?([^#]*)/.exec(url)?.[1] ?? '';

function nodeBody(request: BareRequest): Body {
  const {
    raw = request,
    body,
    file,
    files,
  } = request as { raw?: unknown } & NonNullable<Incoming['parsed']>;
  const message = raw as IncomingMessage;
  // Express 4 sets `body` to {} even when no parser has read anything.
  const isRead = message.readableEnded || message.readableDidRead;
  return { parsed: isRead ? { body, file, files } : undefined, stream: () => bodyStream(message) };
}

function alreadyRead(): never {
  throw new TypeError(
    "The request's body has already been read. In Hono, read it through `c.req`, and pass `c.req`.",
  );
}

async function findBody(given: AnyRequest): Promise<Body> {
  const request = bareRequest(given);
  const framework = frameworkRequest(request);
  if (!isFetchRequest(request)) return nodeBody(framework);
  const behind = isFetchRequest(framework) ? undefined : nodeBody(framework);
  if (!request.bodyUsed) return behind?.parsed ? behind : { stream: () => request.body };
  if (!hasKeptBody(given)) return { stream: alreadyRead };
  const body = await keptBody(given);
  return {
    parsed: body instanceof FormData ? { body } : undefined,
    stream: () => new Response(body).body,
  };
}

export async function readRequest(request: AnyRequest): Promise<Incoming> {
  const { method = 'GET', url = '/' } = bareRequest(request);
  return {
    method,
    header: headerReader(request),
    query: queryString(url),
    ...(await findBody(request)),
  };
}
