import { RenderError } from '../errors.js';
import * as api from './api.js';
import { guardedReads } from './guarded-reads.js';
import { type PlaceFacts, type PlaceSummary, START } from './place-summary.js';
import type { BodyId, CompiledBody, Helper, Library, TemplateInfo } from './types.js';

/** What generated code may call. */
export type Runtime = typeof api;

/** The generator's output, once evaluated: all that passes from the compiler to the runtime. */
export type GeneratedCode = (runtime: Runtime, library: Library) => CompiledBody;

/** Where generated code comes from: the compiler, as it is needed, or a build. */
export interface CodeSource {
  has(name: string): boolean;
  names(): Iterable<string>;
  template(name: string): TemplateInfo;
  code(body: BodyId, place: PlaceFacts): GeneratedCode;
  /** Every body, with each place that it can be known to start in. Throws if one is broken. */
  reachable(): Iterable<readonly [body: BodyId, place: PlaceFacts]>;
}

/** The engine's options that generated code depends on. */
export interface Settings {
  readonly helpers: ReadonlyMap<string, Helper>;
  /** A build does not depend on these. */
  readonly components: Library['components'];
  readonly escaping: 'contextual' | 'html';
  readonly strict: boolean;
  readonly maxDepth: number;
  /**
   * Handlebars' language and no more, for `renderables/express-handlebars`. The code then asks its
   * host for fields, helpers and partials, since each render may bring its own.
   */
  readonly isDropIn?: boolean;
}

/** Joins generated code to the runtime and the helpers on first use, and keeps the result. */
export class LinkedLibrary implements Library {
  readonly helpers: ReadonlyMap<string, Helper>;
  readonly components: Library['components'];
  readonly strict: boolean;
  readonly maxDepth: number;
  readonly start: PlaceSummary;
  readonly #source: CodeSource;
  readonly #runtime: Runtime;
  readonly #atStart = new Map<string, CompiledBody>();
  /** By template, block and place. */
  readonly #linked = new Map<string, Map<string, CompiledBody>[]>();

  /** `guardsReads` is for when something has added keys to `Object.prototype`. */
  constructor(
    source: CodeSource,
    settings: Settings,
    readonly guardsReads: boolean,
  ) {
    this.#source = source;
    this.#runtime = guardsReads ? { ...api, ...guardedReads } : api;
    this.helpers = settings.helpers;
    this.components = settings.components;
    this.strict = settings.strict;
    this.maxDepth = settings.maxDepth;
    this.start = START[settings.escaping];
  }

  has(name: string): boolean {
    return this.#linked.has(name) || this.#source.has(name);
  }

  names(): Iterable<string> {
    return this.#source.names();
  }

  template(name: string): TemplateInfo {
    return this.#source.template(name);
  }

  compiled(name: string, place: PlaceSummary): CompiledBody {
    let body = place === this.start ? this.#atStart.get(name) : undefined;
    if (body === undefined) {
      body = this.compiledBlock({ template: name, block: 0 }, place);
      if (place === this.start) this.#atStart.set(name, body);
    }
    return body;
  }

  tryCompiled(name: string, place: PlaceSummary): CompiledBody | undefined {
    try {
      return this.has(name) ? this.compiled(name, place) : undefined;
    } catch (error) {
      if (error instanceof RenderError) return undefined;
      throw error;
    }
  }

  compiledBlock(id: BodyId, place: PlaceFacts): CompiledBody {
    return this.#linked.get(id.template)?.[id.block]?.get(place.key) ?? this.#link(id, place);
  }

  #link(id: BodyId, place: PlaceFacts): CompiledBody {
    const body = this.#source.code(id, place)(this.#runtime, this);
    const blocks = this.#linked.get(id.template) ?? [];
    blocks[id.block] = (blocks[id.block] ?? new Map()).set(place.key, body);
    this.#linked.set(id.template, blocks);
    return body;
  }

  preload(): void {
    for (const [id, place] of this.#source.reachable()) this.compiledBlock(id, place);
  }
}
