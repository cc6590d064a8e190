/** A file or folder of this package. This code runs from a bundle that lies directly in dist/. */
export const packageFile = (path: string): URL => new URL(`../${path}`, import.meta.url);

/** A folder of this package as one of an engine's, whose files are named `prefix/…`. */
export class PackageFolder {
  readonly dir: URL | string;

  constructor(
    path: string,
    readonly prefix: string,
  ) {
    // A CommonJS bundle and an edge worker have no URL of their own, and read a build instead.
    this.dir = import.meta.url?.startsWith('file:') ? packageFile(path) : `renderables/${path}`;
  }
}

export const packageFolder = (path: string, prefix: string): PackageFolder =>
  new PackageFolder(path, prefix);
