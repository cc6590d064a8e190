import { kindOf } from '../../errors.js';
import { scriptValue } from '../../html/escape/script.js';
import { toUtf8 } from '../../support/bytes.js';
import type { ResponseOptions } from '../types.js';
import { type BodyOptions, bytesResponse, headersFor, textResponse } from './body.js';
import { driverValue, jsonOf } from './values.js';

function awaited(content: unknown): string {
  if (content instanceof Promise) throw new TypeError('The body is a promise. Await it first.');
  return String(content);
}

export const text = (content: string, options: BodyOptions = {}): Response =>
  textResponse(awaited(content), 'text/plain', options);

/** The HTML is sent as it is. */
export const html = (content: string, options: BodyOptions = {}): Response =>
  textResponse(awaited(content), 'text/html', options);

/** Maps become objects, Sets arrays, and big integers strings. */
export function json(
  value: unknown,
  options: BodyOptions & { indent?: number | undefined; prefix?: string | undefined } = {},
): Response {
  return textResponse(
    (options.prefix ?? '') + jsonOf(value, driverValue, options.indent),
    'application/json',
    options,
  );
}

const IDENTIFIER_PATH = /^[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*$/i;
const MAX_CALLBACK = 128;

/** Throws an error whose `status` is 400 if the callback is not a path of identifiers, such as `app.show`. */
export function jsonp(callback: string, value: unknown, options: BodyOptions = {}): Response {
  if (
    typeof callback !== 'string' ||
    callback.length > MAX_CALLBACK ||
    !IDENTIFIER_PATH.test(callback)
  ) {
    throw Object.assign(
      new TypeError('A JSONP callback must be a name such as "show" or "app.show".'),
      { status: 400 },
    );
  }
  const argument = scriptValue(JSON.parse(jsonOf(value)));
  // The comment keeps the sender from choosing the first bytes, by which plugins once guessed a type.
  return textResponse(`/**/${callback}(${argument});`, 'text/javascript', options);
}

export const noContent = ({ status = 204, headers }: ResponseOptions = {}): Response =>
  new Response(null, { status, headers });

type Bytes =
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array | string>;

/** Bytes, a Blob, a web stream or a Node stream. */
export function binary(content: Bytes, options: BodyOptions = {}): Response {
  const headers = headersFor(
    (content instanceof Blob && content.type) || 'application/octet-stream',
    options,
    false,
  );
  const { status } = options;
  if (content instanceof ArrayBuffer)
    return bytesResponse(new Uint8Array(content), headers, status);
  if (ArrayBuffer.isView(content))
    return bytesResponse(
      new Uint8Array(content.buffer, content.byteOffset, content.byteLength),
      headers,
      status,
    );
  if (content instanceof Blob || content instanceof ReadableStream)
    return new Response(content, { status, headers });
  if (Symbol.asyncIterator in Object(content))
    return new Response(webStream(content), { status, headers });
  throw new TypeError(`\`binary\` takes bytes or a stream, not ${kindOf(content)}.`);
}

/** Reads nothing until asked, and closes its source when cancelled. */
export function webStream(source: AsyncIterable<Uint8Array | string>): ReadableStream<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(typeof value === 'string' ? toUtf8(value) : value);
      },
      async cancel() {
        // A Node stream's iterator closes it only once it has started.
        (source as { destroy?(): void }).destroy?.();
        await chunks.return?.();
      },
    },
    { highWaterMark: 0 },
  );
}
