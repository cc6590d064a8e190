import { extname } from 'node:path';
import type { Found, Sources } from '../compiler/compiler.js';
import { isSafeName, unsafeName } from '../support/safe-names.js';
import { AttributeViews, HTM } from './attribute-views.js';
import { decode } from './decode.js';
import { MAX_TEMPLATE_BYTES, type Roots, readFile } from './roots.js';

const EXTENSIONS = ['.hbs', '.handlebars', '.html'];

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
  readonly #seen: Map<string, Found | undefined | 'failed'> | undefined;
  /** Another view engine's files are all its own. */
  #attributes: AttributeViews | undefined;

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
    this.#attributes = dialect ? undefined : new AttributeViews(roots, inMemory);
  }

  find(name: string): Found | undefined {
    const isFirst = this.#seen?.has(name) === false;
    if (isFirst) this.#seen?.set(name, 'failed');
    const found = this.#read(name);
    if (isFirst) this.#seen?.set(name, found);
    return found;
  }

  #read(name: string): Found | undefined {
    const attributes = this.#attributes;
    const isSafe = isSafeName(name);
    const endings = attributes ? [...this.#extensions, HTM] : this.#extensions;
    let file = isSafe ? this.#roots.find(name, endings) : undefined;
    if (attributes && file?.endsWith(HTM)) {
      // A page with no directive, or only other definitions, hides nothing.
      const found = attributes.hasDirective(name) && attributes.inFile(name);
      if (found) return found;
      file = this.#roots.find(name, this.#extensions);
    }
    if (file) {
      const text = decode(readFile(file, MAX_TEMPLATE_BYTES), file);
      return { source: this.#dialect?.prepare(text) ?? text, file };
    }
    const source = this.#inMemory.get(name);
    if (source !== undefined && this.#standsForFile(name))
      return attributes?.inFile(name.slice(0, -HTM.length));
    if (source !== undefined) return { source, file: name };
    if (!isSafe) throw unsafeName(name, 'a template');
    return attributes?.find(name);
  }

  #standsForFile(key: string): boolean {
    return key.endsWith(HTM) && this.#attributes?.hasDirective(key.slice(0, -HTM.length)) === true;
  }

  names(): string[] {
    const files = this.#roots.list().filter((name) => this.#extensions.includes(extname(name)));
    return [
      ...new Set([
        ...files.map((name) => name.slice(0, -extname(name).length)),
        ...[...this.#inMemory.keys()].filter((key) => !this.#standsForFile(key)),
        ...(this.#attributes?.names() ?? []),
      ]),
    ];
  }

  otherNames(): string[] {
    return this.#attributes?.otherNames() ?? [];
  }

  advice(name: string): string {
    const [defined] = this.#attributes?.namesIn(name.replace(/#.*/s, '')) ?? [];
    if (defined)
      return `Its file has other definitions, such as "${defined}". Name one, or add a g-define.`;
    const folders = this.#roots.describe();
    return folders
      ? `Add ${name}${this.#extensions[0]} below ${folders}.`
      : 'Set `views`, or add it to `templates`.';
  }

  /** Whether any answer would now differ. It compares content, since timestamps are too coarse. */
  isStale(): boolean {
    this.#attributes &&= new AttributeViews(this.#roots, this.#inMemory);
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
