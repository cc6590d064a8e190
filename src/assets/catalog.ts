import { RenderError, suggest } from '../errors.js';
import { isSafeName, unsafeName } from '../support/safe-names.js';

export interface Asset {
  readonly name: string;
  readonly hash: string;
  readonly url: string;
}

/** Where scripts and styles come from: folders, or a build. It is given only safe names. */
export interface AssetFiles {
  /** The start of its content's digest, or `undefined` if there is no such file. */
  hashOf(name: string): string | undefined;
  read(name: string): Promise<Uint8Array | undefined>;
  names(): string[];
  /** How to supply a file that is missing. */
  advice(): string;
}

export const HASH_LENGTH = 10;

export const hashedName = (name: string, hash: string): string =>
  name.replace(/(?:\.[^./]+)?$/, (extension) => `.${hash}${extension}`);

const HASH = /\.[\da-f]{10}\b/g;
const isAbsolute = (name: string): boolean => /^(?:\/|[a-z][a-z\d+.-]*:)/i.test(name);

/** Turns the names of scripts and styles into URLs that change when their content does. */
export class Catalog {
  readonly base: string;
  readonly #found = new Map<string, Asset>();

  /** `inlineClient` gives the client's script, for a streamed page that cannot load it from a URL. */
  constructor(
    readonly files: AssetFiles | undefined,
    readonly inlineClient: () => string,
    url = '/assets',
  ) {
    this.base = url.replace(/\/+$/, '');
  }

  /** The same files, with nothing remembered. */
  fresh(): Catalog {
    return new Catalog(this.files, this.inlineClient, this.base);
  }

  get isConfigured(): boolean {
    return this.files !== undefined;
  }

  url(given: string): string {
    if (this.files === undefined) return given;
    const known = this.#found.get(given);
    if (known) return known.url;
    if (isAbsolute(given)) return given;

    const [, name = '', suffix] = /^(?:\.\/)?([^?#]*)(.*)$/s.exec(given) ?? [];
    if (!isSafeName(name)) throw unsafeName(given, 'a script or style');
    const asset = this.find(name);
    if (asset) return asset.url + suffix;
    const fix = suggest(name, this.files.names(), this.files.advice());
    throw new RenderError('ASSET_NOT_FOUND', `The file "${name}" does not exist. ${fix}`);
  }

  find(name: string): Asset | undefined {
    let asset = this.#found.get(name);
    if (asset === undefined) {
      const hash = isSafeName(name) ? this.files?.hashOf(name) : undefined;
      if (hash === undefined) return undefined;
      const path = hashedName(name, hash).split('/').map(encodeURIComponent).join('/');
      asset = { name, hash, url: `${this.base}/${path}` };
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
