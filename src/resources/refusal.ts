import type { Visit } from './visit.js';

export type Errors = Record<string, string[]>;

/** A request that is turned down, with messages by field, and under `''` for the whole. */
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

export const forbidden = ({ site }: Visit): Refusal =>
  new Refusal(403, site.say('You are not allowed to do this.'));

export const notFound = ({ site }: Visit): Refusal =>
  new Refusal(404, site.say('This does not exist, or has been deleted.'));
