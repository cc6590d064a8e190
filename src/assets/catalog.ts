import { digest } from '../digest.js';
import { RenderError, suggest } from '../errors.js';
import { isSafeName, type Roots, readFile, unsafeName } from '../loader/roots.js';

export interface Asset {
  readonly file: string;
  readonly hash: string;
  readonly url: string;
}

const HASH_LENGTH = 10;
const HASH = /\.[\da-f]{10}\b/g;
const isAbsolute = (name: string): boolean => /^(?:\/|[a-z][a-z\d+.-]*:)/i.test(name);

/** Turns the names of scripts and styles into URLs that change when their content does. */
export class Catalog {
  readonly base: string;
  readonly #roots: Roots | undefined;
  readonly #found = new Map<string, Asset>();

  constructor(roots: Roots | undefined, url = '/assets') {
    this.#roots = roots;
    this.base = url.replace(/\/+$/, '');
  }

  /** The same folders, with nothing remembered. */
  fresh(): Catalog {
    return new Catalog(this.#roots, this.base);
  }

  get isConfigured(): boolean {
    return this.#roots !== undefined;
  }

  get dirs(): string[] {
    return this.#roots?.dirs ?? [];
  }

  url(given: string): string {
    if (this.#roots === undefined) return given;
    const known = this.#found.get(given);
    if (known) return known.url;
    if (isAbsolute(given)) return given;

    const [, name = '', suffix] = /^(?:\.\/)?([^?#]*)(.*)$/s.exec(given) ?? [];
    if (!isSafeName(name)) throw unsafeName(given, 'a script or style');
    const asset = this.find(name);
    if (asset) return asset.url + suffix;
    const fix = suggest(name, this.#roots.list(), `Add it below ${this.#roots.describe()}.`);
    throw new RenderError('ASSET_NOT_FOUND', `The file "${name}" does not exist. ${fix}`);
  }

  find(name: string): Asset | undefined {
    let asset = this.#found.get(name);
    if (asset === undefined) {
      const file = isSafeName(name) ? this.#roots?.find(name) : undefined;
      if (file === undefined) return undefined;
      const hash = digest(readFile(file)).slice(0, HASH_LENGTH);
      const hashed = name.replace(/(?:\.[^./]+)?$/, (extension) => `.${hash}${extension}`);
      asset = {
        file,
        hash,
        url: `${this.base}/${hashed.split('/').map(encodeURIComponent).join('/')}`,
      };
      this.#found.set(name, asset);
    }
    return asset;
  }

  /** Text with the hash taken out of each URL that this catalog has given. */
  withoutHashes(text: string): string {
    return text.replace(HASH, (found) =>
      [...this.#found.values()].some(({ hash }) => `.${hash}` === found) ? '' : found,
    );
  }

  /** The asset that a URL's path below `base` stands for, with or without a hash in it. */
  findServed(path: string): { asset: Asset; isCurrent: boolean } | undefined {
    const [, stem, hash, extension = ''] =
      new RegExp(`^(.*)\\.([\\da-f]{${HASH_LENGTH}})(\\.[^./]+)?$`).exec(path) ?? [];
    const asset = (stem ? this.find(stem + extension) : undefined) ?? this.find(path);
    return asset && { asset, isCurrent: asset.hash === hash };
  }
}
