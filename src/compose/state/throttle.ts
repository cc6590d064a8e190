import { nextTurn } from '../../promises.js';

const FREE = 5000;
const BATCH = 64;

/**
 * Siblings load together, so a tree that branches without end would fill the memory long before
 * it reached `maxDepth`. Past a few thousand async parents, the newest go first, a batch at a
 * time: the render then runs depth first, meets the limit at once, and lets timers fire.
 */
export class Throttle {
  #count = 0;
  readonly #waiting: (() => void)[] = [];

  /** Nothing if the caller may go on at once; otherwise a promise of `value` for when it may. */
  turn<T>(value: T): Promise<T> | undefined {
    if (++this.#count <= FREE) return undefined;
    return new Promise((resolve) => {
      if (this.#waiting.push(() => resolve(value)) === 1) this.#release();
    });
  }

  async #release(): Promise<void> {
    do {
      await nextTurn();
      for (const resume of this.#waiting.splice(-BATCH)) resume();
    } while (this.#waiting.length > 0);
  }
}
