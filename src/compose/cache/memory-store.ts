import type { CacheStore } from '../types.js';

const MAX_CHARACTERS = 32 * 2 ** 20;

/** The default store. When it is full, what was used longest ago goes. A `Map` keeps that order itself. */
export function memoryStore(): CacheStore {
  const entries = new Map<string, { value: unknown; size: number }>();
  let total = 0;
  function remove(key: string): void {
    total -= entries.get(key)?.size ?? 0;
    entries.delete(key);
  }
  return {
    get(key) {
      const entry = entries.get(key);
      if (entry && entries.delete(key)) entries.set(key, entry);
      return entry?.value;
    },
    set(key, value) {
      const size = 200 + key.length + JSON.stringify(value).length;
      remove(key);
      if (size > MAX_CHARACTERS) return;
      entries.set(key, { value, size });
      total += size;
      if (total <= MAX_CHARACTERS) return;
      // Finding a Map's first key means stepping over the deleted ones, so many go at once.
      for (const oldest of entries.keys()) {
        if (total <= MAX_CHARACTERS * 0.9 || oldest === key) break;
        remove(oldest);
      }
    },
  };
}
