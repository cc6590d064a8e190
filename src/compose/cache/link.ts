import { messageOf } from '../../errors.js';
import { isThenable } from '../../promises.js';
import type { CacheStore, Logger } from '../types.js';

const PATIENCE_MS = 250;
export const REST_MS = 1000;
const MEMORY_CHARACTERS = 32 * 2 ** 20;

async function memoryStore(): Promise<CacheStore> {
  const { LRUCache } = await import('lru-cache');
  const cache = new LRUCache<string, object | string>({
    maxSize: MEMORY_CHARACTERS,
    sizeCalculation: (value, key) => 200 + key.length + JSON.stringify(value).length,
  });
  return { get: (key) => cache.get(key), set: (key, value) => cache.set(key, value as object) };
}

function patiently(result: unknown): unknown {
  if (!isThenable(result)) return result;
  return new Promise((resolve, reject) => {
    const expire = (): void => reject(new Error(`no answer in ${PATIENCE_MS} ms`));
    // After a long synchronous render, the answer may be waiting in the socket.
    const timer = setTimeout(() => setImmediate(expire), PATIENCE_MS);
    result.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

export const FAILED: unique symbol = Symbol('the store failed');

/** The way to a store. It never throws or waits long, and leaves a failing store alone for a while. */
export class Link {
  readonly #given: CacheStore | undefined;
  readonly #logger: Logger;
  #memory: Promise<CacheStore> | undefined;
  #restUntil = 0;

  constructor(store: CacheStore | undefined, logger: Logger) {
    this.#given = store;
    this.#logger = logger;
  }

  get isResting(): boolean {
    return performance.now() < this.#restUntil;
  }

  /** Gives the action's result, or `FAILED`. */
  async use(action: (store: CacheStore) => unknown): Promise<unknown> {
    if (this.isResting) return FAILED;
    try {
      if (this.#given) return await patiently(action(this.#given));
      this.#memory ??= memoryStore();
      return action(await this.#memory);
    } catch (cause) {
      this.fail(cause);
      return FAILED;
    }
  }

  fail(cause: unknown): void {
    if (this.isResting) return;
    this.#restUntil = performance.now() + REST_MS;
    const error = new Error(
      `The cache store failed, so pages render without it: ${messageOf(cause)}`,
      { cause },
    );
    this.#logger[this.#logger.warn ? 'warn' : 'error']?.(error);
  }

  async close(): Promise<void> {
    this.#memory = undefined;
    this.#restUntil = 0;
    if (this.#given?.disconnect) await this.use((store) => store.disconnect?.());
  }
}
