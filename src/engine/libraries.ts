import { type CodeSource, LinkedLibrary, type Settings } from '../runtime/library.js';
import { isPolluted } from '../runtime/read.js';

/** The library for some code. It is linked anew if keys are ever added to `Object.prototype`. */
export function libraryOver(source: CodeSource, settings: Settings): () => LinkedLibrary {
  let library: LinkedLibrary | undefined;
  return () => {
    if (library === undefined || (!library.guardsReads && isPolluted()))
      library = new LinkedLibrary(source, settings, isPolluted());
    return library;
  };
}
