import { messageOf } from '../../errors.js';
import { outlivesRequests, quietTimer } from '../../support/promises.js';
import { FAILED, REST_MS, type StoreClient } from './store-client.js';

/** A tag whose version has expired only causes a miss, so this just keeps the store tidy. */
const TAG_TTL = 30 * 86_400_000;
const CLOSING_PATIENCE_MS = 3000;
const tagKey = (tag: string): string => `renderables:tag:${tag}`;

/** An invalidation that the store has not yet confirmed. */
interface Debt {
  /** The store had failed and never answered, so the engine was already known to run without it. */
  readonly isExpected: boolean;
}

/**
 * Each tag has a random version, and an entry is good only while its tags have the versions that they
 * had before it was made. So invalidating is one write, needs no list of keys, and cannot be overtaken
 * by a render that was already running.
 */
export class Tags {
  readonly #store: StoreClient;
  readonly #owed = new Map<string, Debt>();
  readonly #making = new Map<string, Promise<string | undefined>>();
  #stopRetry: (() => void) | undefined;

  constructor(store: StoreClient) {
    this.#store = store;
  }

  async compare(tag: string, version: string): Promise<'same' | 'changed' | 'unknown'> {
    const now = await this.#store.get(tagKey(tag));
    if (now === FAILED || this.#owed.has(tag)) return 'unknown';
    return now === version ? 'same' : 'changed';
  }

  /** A tag's version, made now if it has none, or `undefined` if the store cannot say. */
  async versionOf(tag: string): Promise<string | undefined> {
    const version = await this.#store.get(tagKey(tag));
    if (typeof version === 'string') return version;
    if (version === FAILED) return undefined;
    // Siblings that share a new tag must not each give it a version.
    const making =
      this.#making.get(tag) ?? this.#renew(tag, () => true).finally(() => this.#making.delete(tag));
    if (outlivesRequests()) this.#making.set(tag, making);
    return making;
  }

  /** `serves` says whether a version that another process has just written will do as well. */
  async #renew(tag: string, serves: (other: string) => boolean): Promise<string | undefined> {
    const version = crypto.randomUUID();
    await this.#store.set(tagKey(tag), version, TAG_TTL);
    // Keyv can hide a failed write, so the version is read back.
    const stored = await this.#store.get(tagKey(tag));
    if (typeof stored === 'string' && (stored === version || serves(stored))) return stored;
    if (stored !== FAILED) this.#store.fail(new Error('it did not keep what was written'));
    return undefined;
  }

  async invalidate(tag: string): Promise<void> {
    const isExpected = this.#store.lastFailure !== undefined && !this.#store.hasAnswered;
    this.#owed.set(tag, { isExpected: isExpected && this.#owed.get(tag)?.isExpected !== false });
    await this.#pay(tag);
    this.#retryLater();
  }

  async #pay(tag: string): Promise<void> {
    const debt = this.#owed.get(tag);
    // Keyv also hides a failed read, so no version before may mean an unknown one.
    const before = await this.#store.get(tagKey(tag));
    const version = await this.#renew(
      tag,
      (other) => typeof before === 'string' && other !== before,
    );
    if (version !== undefined && this.#owed.get(tag) === debt) this.#owed.delete(tag);
  }

  /** Sends again each invalidation that the store has not confirmed. */
  payAll(): Promise<unknown> {
    return Promise.all([...this.#owed.keys()].map((tag) => this.#pay(tag)));
  }

  #retryLater(): void {
    if (this.#owed.size === 0) return;
    this.#stopRetry ??= quietTimer(REST_MS, async () => {
      this.#stopRetry = undefined;
      await this.payAll();
      this.#retryLater();
    });
  }

  /** Sends what is owed, closes the store, and rejects if an invalidation is lost. */
  async close(): Promise<void> {
    await this.#store.close(CLOSING_PATIENCE_MS, () => this.payAll());
    this.#stopRetry?.();
    this.#stopRetry = undefined;
    const lost = [...this.#owed].flatMap(([tag, { isExpected }]) => (isExpected ? [] : [tag]));
    this.#owed.clear();
    if (lost.length === 0) return;
    const cause = this.#store.lastFailure;
    throw new Error(
      `The cache store never confirmed the invalidation of "${lost.join('", "')}": ${messageOf(cause)}. ` +
        'Other processes may still serve those entries.',
      { cause },
    );
  }
}
