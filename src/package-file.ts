/** A file or folder of this package. Every bundle in dist/ is as deep in it as this module is. */
export const packageFile = (path: string): URL => new URL(`../${path}`, import.meta.url);
