import { FileSources } from '../engine/files.js';
import type { EngineOptions } from '../engine/options.js';
import type { CompiledBody, Library } from '../runtime/types.js';

/** Templates from files, which note the name of each one that runs. */
export class WatchedSources extends FileSources {
  readonly #watched = new WeakSet<Library | CompiledBody>();

  constructor(
    options: EngineOptions,
    readonly rendered: Set<string>,
  ) {
    super(options);
  }

  override library(): Library {
    const library = super.library();
    if (this.#watched.has(library)) return library;
    this.#watched.add(library);
    const link = library.compiledBlock.bind(library);
    library.compiledBlock = (id, place) => {
      const body = link(id, place);
      if (this.#watched.has(body)) return body;
      this.#watched.add(body);
      const { run } = body;
      const noted: CompiledBody['run'] = (...args) => {
        this.rendered.add(id.template);
        return run(...args);
      };
      return Object.assign(body, { run: noted });
    };
    return library;
  }
}
