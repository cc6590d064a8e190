import { RenderError } from '../../errors.js';
import { extend } from '../../runtime/copy.js';
import { quietTimer } from '../../support/promises.js';
import type { Cache } from '../cache/cache.js';
import { nonceMarker } from '../cache/nonce.js';
import type { Recording } from '../cache/recording.js';
import { unwatched, watchLocals } from '../cache/watch-locals.js';
import { Scope } from '../state/scope.js';
import type { Locals } from '../types.js';

/** How long a load may go on after its render has timed out. */
const GRACE_MS = 60_000;

/** Apps also keep the nonce among their locals. */
function localsWith(marker: string | undefined, { locals, nonce }: Scope): Locals {
  const original = unwatched(locals);
  if (marker === undefined) return original;
  const names = Object.keys(original).filter((name) => original[name] === nonce);
  return extend(original, Object.fromEntries(names.map((name) => [name, marker])));
}

const isTimeout = (reason: unknown): boolean =>
  reason instanceof RenderError && reason.code === 'TIMEOUT';

/**
 * The scope in which an entry is made, and what to call once it has been. It is cancelled with the render,
 * but outlives a timeout: otherwise a slower loader would run for every render, and never fill the cache.
 * `used`, if given, gains the names of the locals that are read in it.
 */
export function recordingScope(
  cache: Cache,
  outer: Scope,
  recording: Recording,
  used?: Set<string>,
): { scope: Scope; end: () => void } {
  const marker = outer.nonce && nonceMarker();
  const locals = localsWith(marker, outer);
  const scope = new Scope(used ? watchLocals(locals, used) : locals, marker);
  scope.recording = recording;

  const cancel = (): void => scope.abort(outer.failure?.reason);
  let isDone = false;
  let stopTimer: (() => void) | undefined;
  outer.onAbort((reason) => {
    if (isDone || !isTimeout(reason)) return cancel();
    stopTimer = quietTimer(GRACE_MS, cancel);
    cache.background.add(cancel);
  });
  const end = (): void => {
    isDone = true;
    stopTimer?.();
    cache.background.delete(cancel);
  };
  return { scope, end };
}
