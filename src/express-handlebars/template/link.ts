import type { Body } from '../../compiler/analyze/bodies.js';
import { generateBody } from '../../compiler/generate/body.js';
import type { Generated, Project } from '../../compiler/generate/types.js';
import { evaluate } from '../../compiler/on-demand.js';
import { RenderError } from '../../errors.js';
import { Place } from '../../html/context/place.js';
import type { Runtime, Settings } from '../../runtime/library.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { CompiledBody, Library } from '../../runtime/types.js';
import type { PlainHost } from './host.js';
import type { Parsed } from './source.js';

interface Code {
  readonly generated: Generated;
  compiled?: CompiledBody;
}

/** Running and linking call each other, so the first is handed in. */
export interface Links {
  runtimeFor(template: Parsed): Runtime;
  /** The partial of this name, if it is one for our compiler. */
  partial(name: string, host: PlainHost): Parsed | undefined;
}

/** Generated code knows a place only by its key. */
const places = new Map([Place.text, Place.untracked].map((place) => [place.key, place]));

/** Makes a body's code once for each place, and for each set of its names that are helpers. */
export class Linker {
  readonly #links: Links;
  readonly #code = new WeakMap<Body, Map<string, Code>>();
  readonly #generating = new Set<Body>();

  constructor(links: Links) {
    this.#links = links;
  }

  compiled(template: Parsed, block: number, place: PlaceSummary, host: PlainHost): CompiledBody {
    const body = template.bodies.at(block) as Body;
    const code = this.#codeFor(template, body, places.get(place.key) as Place, host);
    if (code.compiled === undefined) {
      const library = { start: host.start, template: () => body.template } as unknown as Library;
      code.compiled = evaluate(code.generated.text)(this.#links.runtimeFor(template), library);
    }
    return code.compiled;
  }

  #codeFor(template: Parsed, body: Body, place: Place, host: PlainHost): Code {
    const helpers = template.names.filter((name) => host.hasHelper(name));
    const key = JSON.stringify(helpers) + place.key;
    const known = this.#code.get(body) ?? new Map<string, Code>();
    let code = known.get(key);
    if (code === undefined) {
      this.#generating.add(body);
      try {
        code = { generated: generateBody(this.#project(template, helpers, host), body, place) };
      } catch (error) {
        throw template.source.relocate(error);
      } finally {
        this.#generating.delete(body);
      }
      for (const lookup of code.generated.lookups) places.set(lookup.place.key, lookup.place);
      this.#code.set(body, known.set(key, code));
    }
    return code;
  }

  #project(template: Parsed, helpers: string[], host: PlainHost): Project {
    const { escaping } = host.environment;
    const settings: Settings = {
      helpers: new Map(helpers.map((name) => [name, host.helper(name)])),
      components: new Map(),
      escaping,
      strict: host.isStrict,
      maxDepth: Number.MAX_SAFE_INTEGER,
      isDropIn: true,
    };
    return {
      settings,
      start: places.get(host.start.key) as Place,
      onFault: undefined,
      has: () => false,
      tryTemplate: () => undefined,
      blockOf: (_, program, params) => template.bodies.of(program, params),
      // Only to learn where a partial ends. Each render looks it up again, and checks that.
      tryGenerate: (target, place) => {
        if (escaping === 'html') return undefined;
        try {
          const owner = typeof target === 'string' ? this.#links.partial(target, host) : template;
          const body = typeof target === 'string' ? owner?.bodies.whole : target;
          if (!owner || !body || this.#generating.has(body)) return undefined;
          return this.#codeFor(owner, body, place, host).generated;
        } catch (error) {
          if (error instanceof RenderError) return undefined;
          throw error;
        }
      },
    };
  }
}
