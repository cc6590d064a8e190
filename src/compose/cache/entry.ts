import type { Breadcrumb, Renderable } from '../types.js';
import { checkAsset, checkBreadcrumbs, isObject } from '../validate.js';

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

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === 'string';
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || value === null || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const arePairs = listOf((pair) => listOf(isText)(pair) && (pair as string[]).length === 2);

const CHECKS: Record<keyof Entry, Check> = {
  format: (value) => value === 1,
  html: isText,
  title: optional(isText),
  breadcrumbs: (value) => Array.isArray(value) && checkBreadcrumbs(value) === undefined,
  scripts: optional(listOf((entry) => checkAsset('scripts', entry, 0) === undefined)),
  styles: optional(listOf((entry) => checkAsset('styles', entry, 0) === undefined)),
  templates: listOf(isText),
  ids: listOf(isText),
  fills: listOf(
    (fill) =>
      isObject(fill) &&
      isText(fill.name) &&
      isObject(fill.html) &&
      Object.values(fill.html).every(isText),
  ),
  nonce: optional(isText),
  expires: (value) => typeof value === 'number',
  sources: arePairs,
  assets: arePairs,
  tags: arePairs,
};

export const isEntry = (value: unknown): value is Entry =>
  isObject(value) && Object.entries(CHECKS).every(([name, check]) => check(value[name]));
