import { nextTurn } from '../../support/promises.js';

const FREE = 1000;

/** How many nodes of this depth may open at once. The deeper, the likelier that the tree has no end. */
export const batchAt = (depth: number): number => (depth < 24 ? 128 : 4);

/**
 * Siblings load together, so a tree that branches without end would fill the memory long before
 * it reached `maxDepth`. Past a thousand async parents, the newest go first, a batch at a time:
 * the render then runs depth first, meets the limit at once, and lets timers fire.
 */
export class Throttle {
  #count = 0;
  readonly #waiting: { depth: number; resume: () => void }[] = [];

  /** Nothing if the caller may go on at once; otherwise a promise of `value` for when it may. */
  turn<T>(depth: number, value: T): Promise<T> | undefined {
    if (++this.#count <= FREE) return undefined;
    return new Promise((resolve) => {
      if (this.#waiting.push({ depth, resume: () => resolve(value) }) === 1) this.#release();
    });
  }

  async #release(): Promise<void> {
    do {
      await nextTurn();
      const batch = batchAt(this.#waiting.at(-1)?.depth ?? 0);
      for (const { resume } of this.#waiting.splice(-batch)) resume();
    } while (this.#waiting.length > 0);
  }
}
