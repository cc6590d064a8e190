import { digest } from '../../support/digest.js';
import { outlivesRequests, quietTimer } from '../../support/promises.js';
import type { CacheStore, Logger } from '../types.js';
import { type Entry, isEntry } from './entry.js';
import type { Recording } from './recording.js';
import { StoreClient } from './store-client.js';
import { Tags } from './tags.js';

const MAX_JOIN_MS = 10_000;

/** The engine's options that change what a template prints. */
interface Settings {
  escaping?: string | undefined;
  helpers?: object | undefined;
  urlSchemes: readonly string[];
}

/** A look-up that is under way, which others may join. */
export interface Flight {
  readonly recording: Recording;
  /** `undefined` if it was cancelled, or is taking too long. */
  readonly entry: Promise<Entry | undefined>;
}

/** Entries in a store that may be shared, and the look-ups for them in this process. */
export class Cache {
  readonly flights = new Map<string, Flight>();
  /** Cancels each load that has outlived its render. */
  readonly background = new Set<() => void>();
  readonly tags: Tags;
  readonly #store: StoreClient;
  readonly #settings: Settings;
  #fingerprint: string | undefined;

  constructor(store: CacheStore | undefined, logger: Logger, settings: Settings) {
    this.#store = new StoreClient(store, logger);
    this.tags = new Tags(this.#store);
    this.#settings = settings;
  }

  keyFor(parts: unknown[]): string {
    const { escaping = 'contextual', helpers = {}, urlSchemes } = this.#settings;
    // Without further schemes, the keys are those that stores already hold.
    this.#fingerprint ??= digest(
      `${urlSchemes.map((name) => `${name}:`)}${escaping}${Object.entries(helpers)}`,
    );
    return `renderables:html:${digest(JSON.stringify([this.#fingerprint, ...parts]))}`;
  }

  async read(key: string): Promise<Entry | undefined> {
    if (!outlivesRequests()) await this.tags.payAll();
    const entry = await this.#store.get(key);
    if (!isEntry(entry) || !(entry.expires > Date.now())) return undefined;
    const results = await this.#compareTags(entry);
    return results.every((result) => result === 'same') ? entry : undefined;
  }

  async isOutdated(entry: Entry): Promise<boolean> {
    return (await this.#compareTags(entry)).includes('changed');
  }

  #compareTags({ tags }: Entry): Promise<string[]> {
    return Promise.all(tags.map(([tag, version]) => this.tags.compare(tag, version)));
  }

  /** Lets others join a look-up, but not wait for ever on one that hangs. */
  share(recording: Recording, lookUp: Promise<Entry | undefined>): void {
    if (!outlivesRequests()) return;
    const { key } = recording;
    const entry = new Promise<Entry | undefined>((resolve, reject) => {
      const stop = quietTimer(MAX_JOIN_MS, () => resolve(undefined));
      lookUp.then(resolve, reject).then(stop);
    });
    const land = (): boolean => this.flights.get(key)?.entry === entry && this.flights.delete(key);
    entry.then(land, land);
    this.flights.set(key, { recording, entry });
  }

  async write(key: string, entry: Entry): Promise<void> {
    const ttl = Math.ceil(entry.expires - Date.now());
    if (ttl > 0) await this.#store.set(key, entry, ttl);
  }

  async invalidate(tag: string): Promise<void> {
    if (typeof tag !== 'string') throw new TypeError('`invalidate` takes one tag, as a string.');
    this.flights.clear();
    await this.tags.invalidate(tag);
  }

  close(): Promise<void> {
    for (const cancel of this.background) cancel();
    return this.tags.close();
  }
}
