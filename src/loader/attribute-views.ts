import type { Found } from '../compiler/compiler.js';
import { Document } from '../compiler/parse/attributes/document.js';
import type { Variant } from '../compiler/parse/attributes/lower.js';
import { AttributeTemplate } from '../compiler/parse/attributes/template.js';
import { RenderError } from '../errors.js';
import { isSafeName } from '../support/safe-names.js';
import { decode } from './decode.js';
import { MAX_TEMPLATE_BYTES, type Roots, readFile } from './roots.js';

export const HTM = '.htm';

/** A file as far as it can be read. `error` is kept until one of its templates is asked for. */
interface Sheet {
  readonly document: Document;
  readonly error?: unknown;
}

function readSheet(file: string): Sheet {
  let bytes: Buffer | undefined;
  try {
    bytes = readFile(file, MAX_TEMPLATE_BYTES);
    return { document: new Document(decode(bytes, file), file) };
  } catch (error) {
    // Its names are ASCII, most likely, and a page that is no template may be in any encoding.
    return {
      document: new Document(bytes?.toString('latin1').replaceAll('\0', '') ?? '', file),
      error,
    };
  }
}

const lastPart = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

/** Finds the templates of `.htm` files: `file#name`, `name` where that is unique, or `file`. */
export class AttributeViews {
  readonly #sheets = new Map<string, Sheet>();
  #all: string[] | undefined;
  #byShortName: Map<string, string[]> | undefined;

  constructor(
    readonly roots: Roots,
    readonly inMemory: ReadonlyMap<string, string>,
  ) {}

  #sheet(base: string): Sheet | undefined {
    let sheet = this.#sheets.get(base);
    if (sheet === undefined) {
      const file = isSafeName(base) ? this.roots.find(base, [HTM]) : undefined;
      const text = this.inMemory.get(base + HTM);
      if (file) sheet = readSheet(file);
      else if (text !== undefined) sheet = { document: new Document(text, base + HTM) };
      if (sheet) this.#sheets.set(base, sheet);
    }
    return sheet;
  }

  hasDirective(base: string): boolean {
    return this.#sheet(base)?.document.hasDirective ?? false;
  }

  /** The names of one file's templates. */
  namesIn(base: string): string[] {
    const { document, error } = this.#sheet(base) ?? {};
    if (!document || (error && !document.hasDirective)) return [];
    return document.defines.size > 0
      ? [...document.defines.keys()].map((name) => `${base}#${name}`)
      : [base];
  }

  names(): string[] {
    if (this.#all === undefined) {
      const files = new Set(
        [...this.roots.list(), ...this.inMemory.keys()].filter((name) => name.endsWith(HTM)),
      );
      this.#all = [...files].flatMap((file) => this.namesIn(file.slice(0, -HTM.length)));
    }
    return this.#all;
  }

  #fullNames(): ReadonlyMap<string, string[]> {
    if (this.#byShortName === undefined) {
      const found = new Map<string, string[]>();
      for (const full of this.#namesIfListable()) {
        const name = full.slice(full.lastIndexOf('#') + 1);
        if (name !== full && !found.get(name)?.push(full)) found.set(name, [full]);
      }
      this.#byShortName = found;
    }
    return this.#byShortName;
  }

  /** Asking for a template that is not there must not fail on some other folder. */
  #namesIfListable(): string[] {
    try {
      return this.names();
    } catch {
      return [];
    }
  }

  /** Every other name that may mean one of the templates. */
  otherNames(): string[] {
    const files = [...this.#fullNames().values()].flat().flatMap((full) => {
      const at = full.lastIndexOf('#');
      const [base, name] = [full.slice(0, at), full.slice(at + 1)];
      return [`${base}${HTM}#${name}`, ...(lastPart(base) === name && base !== name ? [base] : [])];
    });
    const inMemory = [...this.inMemory.keys()].filter((name) => name.endsWith(HTM));
    return [...this.#fullNames().keys(), ...files, ...inMemory];
  }

  #found(base: string, define: string | undefined, variant: Variant): Found | undefined {
    const { document, error } = this.#sheet(base) ?? {};
    if (!document) return undefined;
    if (define === undefined ? document.defines.size > 0 : !document.defines.has(define))
      return undefined;
    if (error) throw error;
    const name = `${base}${define === undefined ? '' : `#${define}`}${variant}`;
    const { source, file } = document;
    return {
      source,
      file,
      name,
      parse: () => new AttributeTemplate(name, document, define, variant),
    };
  }

  /** The whole of a file; or, of one with definitions, that which has the file's name. */
  inFile(base: string, variant: Variant = ''): Found | undefined {
    const defines = this.#sheet(base)?.document.defines;
    const define = defines?.has(lastPart(base)) ? lastPart(base) : undefined;
    // `card.htm` and `old.htm` both define "card".
    if (define === base && variant === '') this.#expectUnique(define);
    return this.#found(base, define, variant);
  }

  #expectUnique(name: string): string | undefined {
    const [first, ...others] = this.#fullNames().get(name) ?? [];
    if (others.length === 0) return first;
    const all = [first, ...others.slice(0, 9)].map((full) => `"${full}"`).join(' or ');
    throw new RenderError(
      'DUPLICATE_NAME',
      `The name "${name}" is ambiguous: several files define it. Write ${all}.`,
    );
  }

  find(given: string): Found | undefined {
    const variant = (/\|(?:inner|open)$/.exec(given)?.[0] ?? '') as Variant;
    const name = given.slice(0, given.length - variant.length);
    const at = name.lastIndexOf('#');
    if (at !== -1) {
      const [base, define] = [name.slice(0, at), name.slice(at + 1)];
      const found =
        this.#found(base, define, variant) ??
        this.#found(base.replace(/\.htm$/, ''), define, variant);
      return found ?? this.inFile(name, variant);
    }
    const own = this.hasDirective(name) || variant ? this.inFile(name, variant) : undefined;
    const full = own || variant ? undefined : this.#expectUnique(name);
    return own ?? (full ? this.find(full) : this.inFile(name, variant));
  }
}
