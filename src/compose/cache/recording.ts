import type { Entry } from './entry.js';

/** What a subtree's HTML depends on, noted while it is made for the cache. */
export class Recording {
  readonly sources = new Map<string, string>();
  readonly assets = new Map<string, string>();
  readonly tags = new Map<string, string>();
  /** The look-ups that its subtree is waiting for. */
  readonly waitsFor = new Set<Recording>();
  expires = Number.POSITIVE_INFINITY;

  constructor(
    readonly key: string,
    readonly outer: Recording | undefined,
  ) {}

  /** The HTML holds a fallback, or a tag's version is unknown, so it must not be kept. */
  spoil(): void {
    this.expires = 0;
  }

  isInside(key: string): boolean {
    return this.key === key || (this.outer?.isInside(key) ?? false);
  }

  /** Whether it waits, through any others, for this one. Joining it from there would be a deadlock. */
  needs(other: Recording): boolean {
    const all = new Set<Recording>([this]);
    for (const recording of all) for (const next of recording.waitsFor) all.add(next);
    return all.has(other);
  }

  useTemplates(templates: Iterable<{ name: string; hash: string }>): void {
    for (const { name, hash } of templates) this.sources.set(name, hash);
  }

  /** HTML that holds a cached descendant goes stale whenever that does. */
  useEntry(entry: Entry): void {
    this.expires = Math.min(this.expires, entry.expires);
    for (const [name, hash] of entry.sources) this.sources.set(name, hash);
    for (const [name, url] of entry.assets) this.assets.set(name, url);
    for (const [tag, version] of entry.tags) if (!this.tags.has(tag)) this.tags.set(tag, version);
  }
}
