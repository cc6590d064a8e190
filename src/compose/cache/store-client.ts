import { messageOf } from '../../errors.js';
import { isThenable, nextTurn } from '../../support/promises.js';
import type { CacheStore, Logger } from '../types.js';
import { memoryStore } from './memory-store.js';

const PATIENCE_MS = 250;
export const REST_MS = 1000;

class NoAnswer extends Error {}

function within(milliseconds: number, result: unknown): unknown {
  if (!isThenable(result)) return result;
  return new Promise((resolve, reject) => {
    const expire = (): void => reject(new NoAnswer(`no answer in ${milliseconds} ms`));
    // After a long synchronous render, the answer may be waiting in the socket.
    const timer = setTimeout(() => nextTurn().then(expire), milliseconds);
    Promise.resolve(result)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}

export const FAILED: unique symbol = Symbol('the store failed');

/** The way to a store. It never throws or waits long, and leaves a failing store alone for a while. */
export class StoreClient {
  hasAnswered = false;
  lastFailure: unknown;
  readonly #given: CacheStore | undefined;
  readonly #logger: Logger;
  #memory: CacheStore | undefined;
  #restUntil = 0;
  /** Set while the engine closes, when an answer is worth waiting for. */
  #longPatience: number | undefined;

  constructor(store: CacheStore | undefined, logger: Logger) {
    this.#given = store;
    this.#logger = logger;
  }

  get isResting(): boolean {
    return this.#longPatience === undefined && performance.now() < this.#restUntil;
  }

  /** Gives the value, or `FAILED`. One that the store cannot decode is absent, so that it is written again. */
  async get(key: string): Promise<unknown> {
    if (this.isResting) return FAILED;
    let answer: unknown;
    try {
      answer = this.#ask((store) => store.get(key));
      return await this.#receive(answer);
    } catch (cause) {
      const isKnown = this.hasAnswered || this.lastFailure !== undefined;
      const mayBeDamaged = isKnown || (answer !== undefined && cause instanceof SyntaxError);
      if (cause instanceof NoAnswer || !mayBeDamaged) return this.fail(cause);
      if ((await this.#use((store) => store.get('renderables:probe'))) === FAILED) return FAILED;
      this.#warn(`The cache could not read ${key}, and will replace it`, cause);
      return undefined;
    }
  }

  async set(key: string, value: unknown, ttl: number): Promise<void> {
    // Keyv hides the error of a failed write, and gives `false`.
    if ((await this.#use((store) => store.set(key, value, ttl))) === false)
      this.fail(new Error('it refused a write'));
  }

  #ask(action: (store: CacheStore) => unknown): unknown {
    if (this.#given) return within(this.#longPatience ?? PATIENCE_MS, action(this.#given));
    this.#memory ??= memoryStore();
    return action(this.#memory);
  }

  async #receive(answer: unknown): Promise<unknown> {
    const value = await answer;
    this.hasAnswered = true;
    return value;
  }

  async #use(action: (store: CacheStore) => unknown): Promise<unknown> {
    try {
      return this.isResting ? FAILED : await this.#receive(this.#ask(action));
    } catch (cause) {
      return this.fail(cause);
    }
  }

  fail(cause: unknown): typeof FAILED {
    this.lastFailure = cause;
    if (!this.isResting) {
      this.#restUntil = performance.now() + REST_MS;
      this.#warn('The cache store failed, so pages render without it', cause);
    }
    return FAILED;
  }

  #warn(text: string, cause: unknown): void {
    const error = new Error(`${text}: ${messageOf(cause)}`, { cause });
    (this.#logger.warn ?? this.#logger.error)(error);
  }

  /** Does the last work with more patience, even if the store has just failed, and then disconnects. */
  async close(patience: number, lastWork: () => Promise<unknown>): Promise<void> {
    this.#longPatience = patience;
    await lastWork();
    this.#longPatience = undefined;
    this.#memory = undefined;
    this.#restUntil = 0;
    if (this.#given?.disconnect) await this.#use((store) => store.disconnect?.());
  }
}
