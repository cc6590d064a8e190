import { extname, join } from 'node:path';
import type { Sources } from '../../compiler/compiler.js';
import { decode } from '../../loader/decode.js';
import { MAX_TEMPLATE_BYTES, Roots, readFile } from '../../loader/roots.js';

const EXTENSIONS = ['.hbs', '.handlebars', '.html'];

/**
 * Every template of an app, named by its file. The app's `partialsDir` is not known, so a partial
 * is the file whose path ends in its name, or in the most of it.
 */
export class AppFiles implements Sources {
  /** Each file, with its forward-slash path less the extension. */
  readonly #paths = new Map<string, string>();
  readonly #inMemory: ReadonlyMap<string, string>;

  constructor(dirs: string[], inMemory: Record<string, string> = {}) {
    this.#inMemory = new Map(Object.entries(inMemory));
    for (const dir of dirs) {
      for (const name of new Roots(dir, 'views').list()) {
        const [file, extension] = [join(dir, name), extname(name)];
        if (EXTENSIONS.includes(extension))
          this.#paths.set(file, file.slice(0, -extension.length).replaceAll('\\', '/'));
      }
    }
  }

  names(): string[] {
    return [...this.#paths.keys(), ...this.#inMemory.keys()];
  }

  #fileOf(name: string): string | undefined {
    if (this.#paths.has(name)) return name;
    const ending = (end: string) => [...this.#paths].find(([, path]) => path.endsWith(end))?.[0];
    const parts = name.split('/');
    return parts
      .map((_, index) => parts.slice(index).join('/'))
      .flatMap((rest) => [ending(`/partials/${rest}`), ending(`/${rest}`)])
      .find(Boolean);
  }

  find(name: string): { source: string; file: string } | undefined {
    const source = this.#inMemory.get(name);
    if (source !== undefined) return { source, file: name };
    const file = this.#fileOf(name);
    return file === undefined
      ? undefined
      : { source: decode(readFile(file, MAX_TEMPLATE_BYTES), file), file };
  }

  advice(): string {
    return 'Name its folder with another --views.';
  }
}
