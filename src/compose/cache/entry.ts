import type { Breadcrumb, Renderable } from '../types.js';
import { isObject } from '../validate.js';

/** What a store holds for one node. It is plain JSON, and every release must read this format. */
export interface Entry extends Pick<Renderable, 'scripts' | 'styles'> {
  readonly format: 1;
  readonly html: string;
  readonly title?: string | undefined;
  readonly breadcrumbs: readonly Breadcrumb[];
  readonly templates: readonly string[];
  /** The ids in its subtree. */
  readonly ids: readonly string[];
  /** Each fill's HTML by the key of the place that it was escaped for. */
  readonly fills: ReadonlyArray<{ name: string; html: Record<string, string> }>;
  /** The text that stands where a nonce goes. */
  readonly nonce?: string | undefined;
  /** Milliseconds since 1970. */
  readonly expires: number;
  /** Template names with the hash of their source, partials included. */
  readonly sources: Pairs;
  /** The names given to the `asset` helper, with their URLs. */
  readonly assets: Pairs;
  /** Tags with the version that each had before the loaders ran. */
  readonly tags: Pairs;
}

export type Pairs = ReadonlyArray<readonly [string, string]>;

const LISTS = ['breadcrumbs', 'templates', 'ids', 'fills', 'sources', 'assets', 'tags'];

export function isEntry(value: unknown): value is Entry {
  return (
    isObject(value) &&
    value.format === 1 &&
    typeof value.html === 'string' &&
    LISTS.every((name) => Array.isArray(value[name]))
  );
}
