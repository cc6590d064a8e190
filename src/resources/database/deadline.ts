import { Timeout } from './errors.js';

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A time limit for some work. It is lighter than an AbortSignal, since every query has one. */
export class Deadline {
  /** Why the work is over, once it is. */
  reason: unknown;
  readonly #listeners = new Set<(reason: unknown) => void>();
  readonly #timer: ReturnType<typeof setTimeout>;

  constructor(milliseconds: number) {
    this.#timer = setTimeout(() => this.expire(new Timeout(milliseconds)), milliseconds);
  }

  expire(reason: unknown): void {
    this.reason ??= reason;
    for (const listener of this.#listeners) listener(this.reason);
  }

  check(): void {
    if (this.reason !== undefined) throw this.reason;
  }

  /** Settles as the work does, or rejects when the time is up. The work itself goes on. */
  race<Result>(work: PromiseLike<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#listeners.add(reject);
      Promise.resolve(work)
        .then(resolve, reject)
        .then(() => this.#listeners.delete(reject));
      if (this.reason !== undefined) reject(this.reason);
    });
  }

  clear(): void {
    clearTimeout(this.#timer);
  }
}

export function within<Result>(milliseconds: number, work: PromiseLike<Result>): Promise<Result> {
  const deadline = new Deadline(milliseconds);
  return deadline.race(work).finally(() => deadline.clear());
}
