import { RenderError } from './errors.js';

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
