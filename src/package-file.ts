/** A file or folder of this package. Every bundle in dist/ is as deep in it as this module is. */
export const packageFile = (path: string): URL => new URL(`../${path}`, import.meta.url);

/** A folder of this package as one of an engine's, whose files are named `prefix/…`. */
export const packageFolder = (path: string, prefix: string): { dir: URL; prefix: string } => ({
  dir: packageFile(path),
  prefix,
});
