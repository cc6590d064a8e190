import type { Visit } from './context.js';

/** Messages by the name of their field, and under `''` for the whole. */
export type Errors = Record<string, string[]>;

/** A request that is turned down. */
export class Refusal extends Error {
  readonly errors: Errors;

  constructor(
    readonly status: number,
    errors: string | Errors,
  ) {
    const all = typeof errors === 'string' ? { '': [errors] } : errors;
    super(Object.values(all).flat().join(' '));
    this.errors = all;
  }
}

/** The one failure after which it cannot be said that nothing was saved. */
export class Uncertainty extends Refusal {}

/** The schema is not as it was read. It is read again, and this is only shown if that does not help. */
export class StaleSchema extends Refusal {}

export function addErrors(errors: Errors, more: Errors): Errors {
  for (const [path, messages] of Object.entries(more))
    errors[path] = [...new Set([...(errors[path] ?? []), ...messages])];
  return errors;
}

export const forbidden = ({ site }: Visit): Refusal =>
  new Refusal(403, site.say('You are not allowed to do this.'));

export const notFound = ({ site }: Visit): Refusal =>
  new Refusal(404, site.say('This does not exist, or has been deleted.'));

export const sharedKey = ({ site }: Visit): Refusal =>
  new Refusal(409, site.say('Another row has the same key, and would be changed too.'));

export const changedMeanwhile = ({ site }: Visit): Refusal =>
  new Refusal(409, site.say('Someone else changed this a moment ago. Try again.'));

/** Whether the rows or the application's rules stood in the way, rather than the user's rights. */
export const isObjection = (error: unknown): error is Refusal =>
  error instanceof Refusal && !(error instanceof StaleSchema) && [409, 422].includes(error.status);
