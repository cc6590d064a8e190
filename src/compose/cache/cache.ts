import { randomUUID } from 'node:crypto';
import { digest } from '../../digest.js';
import type { CacheStore, Logger } from '../types.js';
import { type Entry, isEntry } from './entry.js';
import { FAILED, Link, REST_MS } from './link.js';

/** A tag whose version has expired only causes a miss, so this just keeps the store tidy. */
const TAG_TTL = 30 * 86_400_000;
const MAX_JOIN_MS = 10_000;
const tagKey = (tag: string): string => `renderables:tag:${tag}`;

/** The engine's options that change what a template prints. */
interface Settings {
  escaping?: string | undefined;
  helpers?: object | undefined;
}

/**
 * Entries and tags in a store that may be shared. Each tag has a random version, and an entry is
 * good only while its tags have the versions that they had before it was made. So invalidating is
 * one write, needs no list of keys, and cannot be overtaken by a render that was already running.
 */
export class Cache {
  /** The look-ups under way, which others join. One gives `undefined` if its render is cancelled. */
  readonly flights = new Map<string, Promise<Entry | undefined>>();
  readonly #link: Link;
  readonly #settings: Settings;
  #fingerprint: string | undefined;
  /** Invalidations that the store has not yet confirmed. */
  readonly #owed = new Map<string, object>();
  readonly #making = new Map<string, Promise<string | undefined>>();
  #retry: NodeJS.Timeout | undefined;

  constructor(store: CacheStore | undefined, logger: Logger, settings: Settings) {
    this.#link = new Link(store, logger);
    this.#settings = settings;
  }

  keyFor(parts: unknown[]): string {
    const { escaping = 'contextual', helpers = {} } = this.#settings;
    this.#fingerprint ??= digest(`${escaping}${Object.entries(helpers)}`);
    return `renderables:html:${digest(JSON.stringify([this.#fingerprint, ...parts]))}`;
  }

  async read(key: string): Promise<Entry | undefined> {
    const entry = await this.#link.use((store) => store.get(key));
    if (!isEntry(entry) || !(entry.expires > Date.now())) return undefined;
    return (await this.#compareTags(entry)).every((result) => result === 'same')
      ? entry
      : undefined;
  }

  async isOutdated(entry: Entry): Promise<boolean> {
    return (await this.#compareTags(entry)).includes('changed');
  }

  #compareTags({ tags }: Entry): Promise<('same' | 'changed' | 'unknown')[]> {
    return Promise.all(
      tags.map(async ([tag, version]) => {
        const now = await this.#stored(tag);
        if (now === FAILED || this.#owed.has(tag)) return 'unknown';
        return now === version ? 'same' : 'changed';
      }),
    );
  }

  #stored(tag: string): Promise<unknown> {
    return this.#link.use((store) => store.get(tagKey(tag)));
  }

  /** Lets others join a look-up, but not wait for ever on one that hangs. */
  share(key: string, lookUp: Promise<Entry | undefined>): void {
    const flight = new Promise<Entry | undefined>((resolve, reject) => {
      const timer = setTimeout(resolve, MAX_JOIN_MS, undefined).unref();
      lookUp.then(resolve, reject).then(() => clearTimeout(timer));
    });
    const land = (): boolean => this.flights.get(key) === flight && this.flights.delete(key);
    flight.then(land, land);
    this.flights.set(key, flight);
  }

  async write(key: string, entry: Entry): Promise<void> {
    const ttl = Math.ceil(entry.expires - Date.now());
    if (ttl > 0) await this.#link.use((store) => store.set(key, entry, ttl));
  }

  /** A tag's version, made now if it has none, or `undefined` if the store cannot say. */
  async versionOf(tag: string): Promise<string | undefined> {
    const version = await this.#stored(tag);
    if (typeof version === 'string') return version;
    if (version === FAILED) return undefined;
    // Siblings that share a new tag must not each give it a version.
    const making =
      this.#making.get(tag) ?? this.#renew(tag).finally(() => this.#making.delete(tag));
    this.#making.set(tag, making);
    return making;
  }

  async #renew(tag: string, before?: unknown): Promise<string | undefined> {
    const version = randomUUID();
    await this.#link.use((store) => store.set(tagKey(tag), version, TAG_TTL));
    // Keyv hides a failed write, so the version is read back.
    const stored = await this.#stored(tag);
    if (stored === undefined) this.#link.fail(new Error('it did not keep what was written'));
    // Another process may have written a version of its own just now, which serves as well.
    return typeof stored === 'string' && stored !== before ? stored : undefined;
  }

  async invalidate(tag: string): Promise<void> {
    if (typeof tag !== 'string') throw new TypeError('`invalidate` takes one tag, as a string.');
    const debt = {};
    this.#owed.set(tag, debt);
    this.flights.clear();
    if ((await this.#renew(tag, await this.#stored(tag))) !== undefined) {
      if (this.#owed.get(tag) === debt) this.#owed.delete(tag);
      return;
    }
    this.#retry ??= setTimeout(() => {
      this.#retry = undefined;
      for (const owed of [...this.#owed.keys()]) this.invalidate(owed);
    }, REST_MS).unref();
  }

  async close(): Promise<void> {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    await this.#link.close();
  }
}
