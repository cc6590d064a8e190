import { ignore, outlivesRequests, withResolver } from '../../support/promises.js';
import type { Deadline } from './deadline.js';

const MOST_CONNECTIONS = 5;
const HOLD_MS = 50;

/** Lets only so many tasks run at once, in the order in which they came. */
export class Semaphore {
  #running = 0;
  readonly #waiting = new Set<() => void>();

  constructor(
    readonly limit: () => number,
    readonly onWait: () => void = ignore,
  ) {}

  async run<Result>(deadline: Deadline, task: () => Promise<Result>): Promise<Result> {
    if (this.#running < this.limit() || !outlivesRequests()) this.#running++;
    else await this.#wait(deadline);
    try {
      return await task();
    } finally {
      this.#running--;
      this.admit();
    }
  }

  admit(): void {
    for (const start of this.#waiting) {
      if (this.#running >= this.limit()) return;
      this.#waiting.delete(start);
      this.#running++;
      start();
    }
  }

  async #wait(deadline: Deadline): Promise<void> {
    const [turn, start] = withResolver();
    this.#waiting.add(start);
    this.onWait();
    await deadline.race(turn).catch((error) => {
      if (this.#waiting.delete(start)) throw error;
    });
  }
}

type Borrow = <Result>(use: () => Promise<Result>) => Promise<Result>;

/**
 * The admin's share of the application's pool. It always leaves one connection, for the application and
 * for cancelling its own queries. Kysely does not tell a pool's size, so that is found by borrowing.
 */
export class PoolShare {
  #held = 0;
  #poolSize = 1;
  #nextMeasure = 0;
  #pause = 1000;
  readonly #borrow: Borrow;
  readonly #limit = (): number => Math.min(MOST_CONNECTIONS, Math.max(1, this.#poolSize - 1));
  readonly all = new Semaphore(this.#limit, () => this.#measure());
  /** Saves that wait for a lock must leave room for pages. */
  readonly writes = new Semaphore(
    () => this.#limit() - Number(this.#limit() > 2),
    () => this.#measure(),
  );

  constructor(borrow: Borrow) {
    this.#borrow = borrow;
  }

  /** Counts a connection while it is in use. */
  async holding<Result>(use: () => Promise<Result>): Promise<Result> {
    if (++this.#held > this.#poolSize) {
      this.#poolSize = this.#held;
      this.writes.admit();
      this.all.admit();
    }
    try {
      return await use();
    } finally {
      this.#held--;
    }
  }

  #measure(): void {
    if (this.#poolSize > MOST_CONNECTIONS || performance.now() < this.#nextMeasure) return;
    this.#nextMeasure = Infinity;
    const [released, release] = withResolver();
    const hold = (): Promise<void> => {
      if (this.#poolSize > MOST_CONNECTIONS) release();
      else setTimeout(release, HOLD_MS);
      return released;
    };
    const borrowed = Array.from({ length: MOST_CONNECTIONS + 1 }, () =>
      this.#borrow(() => this.holding(hold)),
    );
    Promise.allSettled(borrowed).then(() => {
      this.#nextMeasure = performance.now() + this.#pause;
      this.#pause = Math.min(60_000, 2 * this.#pause);
    });
  }
}
