import { cancelled } from '../errors.js';
import { toUtf8 } from '../support/bytes.js';
import { nextTurn } from '../support/promises.js';

/** The part of Node's `Writable` that is used, spelt out so that users need no `@types/node`. */
export interface Writable {
  readonly destroyed: boolean;
  readonly writableEnded: boolean;
  readonly errored?: Error | null;
  write(chunk: Uint8Array): boolean;
  on(event: string, listener: (error?: Error) => void): this;
  off(event: string, listener: (error?: Error) => void): this;
}

const CHUNK_BYTES = 64 * 1024;

/** Writes a piece at a time, as the stream has room, and leaves the stream open. */
export async function write(writable: Writable, html: string, signal?: AbortSignal): Promise<void> {
  const bytes = toUtf8(html);
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    if (signal?.aborted) throw cancelled(signal.reason);
    if (writable.errored) throw writable.errored;
    if (writable.destroyed || writable.writableEnded) throw closed();
    await writeChunk(writable, bytes.subarray(start, start + CHUNK_BYTES), signal);
  }
}

export const closed = (): Error =>
  cancelled(new Error('the stream closed before the page was written.'));

function writeChunk(
  writable: Writable,
  chunk: Uint8Array,
  signal: AbortSignal | undefined,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const onClose = (): void => settle(closed());
    const onAbort = (): void => settle(cancelled(signal?.reason));
    function settle(error?: Error): void {
      writable.off('drain', settle).off('error', settle).off('close', onClose);
      signal?.removeEventListener('abort', onAbort);
      if (error) reject(error);
      else resolve();
    }
    writable.on('error', settle).on('close', onClose);
    signal?.addEventListener('abort', onAbort);
    // A stream that has room may not be read until later, so only a full one is waited for.
    if (writable.write(chunk)) nextTurn().then(() => settle());
    else writable.on('drain', settle);
  });
}
