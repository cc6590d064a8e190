import { RenderError } from '../errors.js';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof (value as { then?: unknown }).then === 'function'
  );
}

export function ignore(): void {}

export function promiseError(promise: PromiseLike<unknown>, subject = 'This value'): RenderError {
  // The render fails here, so nobody else will see this promise reject.
  if (promise instanceof Promise) promise.catch(ignore);
  return new RenderError(
    'PROMISE_IN_TEMPLATE',
    `${subject} is a promise, and templates do not wait. Await it in the renderable's \`data\` function.`,
  );
}

export function settled<T>(value: T, subject?: string): T {
  if (isThenable(value)) throw promiseError(value, subject);
  return value;
}

/** A promise, and the function that fulfils it. */
export function withResolver(): [Promise<void>, () => void] {
  let fulfil!: () => void;
  const promise = new Promise<void>((resolve) => {
    fulfil = resolve;
  });
  return [promise, fulfil];
}

/** Settles once timers and input have had their turn. */
export const nextTurn = (): Promise<void> =>
  new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(() => resolve()));

/** A timer that does not keep Node running. It gives the function that stops it. */
export function quietTimer(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  timer.unref?.();
  return () => clearTimeout(timer);
}

/** On Cloudflare's workers a promise or a timer ends with the request that made it, so no other may wait for it. */
export const outlivesRequests = (): boolean =>
  (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent !==
  'Cloudflare-Workers';
