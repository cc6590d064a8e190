import { extname } from 'node:path';
import type { Sources } from '../compiler/compiler.js';
import { isSafeName, unsafeName } from '../safe-names.js';
import { decode } from './decode.js';
import { type Roots, readFile } from './roots.js';

const EXTENSIONS = ['.hbs', '.handlebars', '.html'];
const MAX_BYTES = 8 * 2 ** 20;

type Found = ReturnType<Sources['find']>;

/** How another view engine reads its files, for the apps that move from it. */
export interface Dialect {
  readonly extensions: readonly string[];
  readonly prepare: (source: string) => string;
}

/** Finds templates in folders, and then in memory. */
export class Views implements Sources {
  readonly #roots: Roots;
  readonly #dialect: Dialect | undefined;
  readonly #extensions: readonly string[];
  readonly #inMemory: ReadonlyMap<string, string>;
  /** Every answer given, if `isStale` will be asked. */
  readonly #seen: Map<string, Found | 'failed'> | undefined;

  constructor(
    roots: Roots,
    inMemory: ReadonlyMap<string, string>,
    watch: boolean,
    dialect?: Dialect,
  ) {
    this.#dialect = dialect;
    this.#extensions = dialect?.extensions ?? EXTENSIONS;
    this.#roots = roots;
    this.#inMemory = inMemory;
    this.#seen = watch ? new Map() : undefined;
  }

  find(name: string): Found {
    const isFirst = this.#seen?.has(name) === false;
    if (isFirst) this.#seen?.set(name, 'failed');
    const found = this.#read(name);
    if (isFirst) this.#seen?.set(name, found);
    return found;
  }

  #read(name: string): Found {
    const isSafe = isSafeName(name);
    const file = isSafe ? this.#roots.find(name, this.#extensions) : undefined;
    if (file) {
      const text = decode(readFile(file, MAX_BYTES), file);
      return { source: this.#dialect?.prepare(text) ?? text, file };
    }
    const source = this.#inMemory.get(name);
    if (source !== undefined) return { source, file: name };
    if (!isSafe) throw unsafeName(name, 'a template');
    return undefined;
  }

  names(): string[] {
    const files = this.#roots.list().filter((name) => this.#extensions.includes(extname(name)));
    return [
      ...new Set([
        ...files.map((name) => name.slice(0, -extname(name).length)),
        ...this.#inMemory.keys(),
      ]),
    ];
  }

  advice(name: string): string {
    const folders = this.#roots.describe();
    return folders
      ? `Add ${name}${this.#extensions[0]} below ${folders}.`
      : 'Set `views`, or add it to `templates`.';
  }

  /** Whether any answer would now differ. It compares content, since timestamps are too coarse. */
  isStale(): boolean {
    try {
      return [...(this.#seen ?? [])].some(([name, seen]) => {
        const now = this.#read(name);
        return seen === 'failed' || seen?.source !== now?.source || seen?.file !== now?.file;
      });
    } catch {
      return true;
    }
  }
}
