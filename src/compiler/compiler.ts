import { RenderError, suggest } from '../errors.js';
import { Place } from '../html/context/place.js';
import { onlyDefinitions } from '../runtime/calls.js';
import type { Settings } from '../runtime/library.js';
import type { BodyId } from '../runtime/types.js';
import { Bodies, type Body } from './analyze/bodies.js';
import { generateBody } from './generate/body.js';
import { settling } from './generate/places.js';
import type { Generated, Project } from './generate/types.js';
import { Template } from './parse/template.js';

export interface Found {
  readonly source: string;
  readonly file: string;
  /** Its full name, if it has several. */
  readonly name?: string;
  /** Given if it is not Handlebars. */
  parse?(): Template;
}

/** Where templates come from. */
export interface Sources {
  find(name: string): Found | undefined;
  names(): string[];
  /** Further names that may mean one of those. */
  otherNames?(): string[];
  /** How to supply a template that is missing. */
  advice(name: string): string;
}

/** Parses templates on first use, and generates each body's text once for every place asked for. */
export class Compiler implements Project {
  readonly start: Place;
  readonly #sources: Sources;
  readonly #templates = new Map<string, Bodies>();
  readonly #generated = new Map<Body, Map<string, Generated>>();
  readonly #generating = new Set<Body>();
  /** The places that generated code can ask about, which it knows only by their keys. */
  readonly #places = new Map<string, Place>();

  constructor(
    sources: Sources,
    readonly settings: Settings,
    readonly onFault: Project['onFault'] = undefined,
    readonly onValue: Project['onValue'] = undefined,
  ) {
    this.#sources = sources;
    this.start = settings.escaping === 'html' ? Place.untracked : Place.text;
    this.#places.set(this.start.key, this.start);
  }

  names(): string[] {
    return this.#sources.names();
  }

  otherNames(): string[] {
    return this.#sources.otherNames?.() ?? [];
  }

  has(name: string): boolean {
    return this.#templates.has(name) || this.#sources.find(name) !== undefined;
  }

  #bodiesOf(name: string): Bodies {
    let bodies = this.#templates.get(name);
    if (bodies === undefined) {
      const found = this.#sources.find(name);
      if (found === undefined) {
        const known = [...this.names(), ...this.otherNames()];
        const fix =
          onlyDefinitions(name, known) ?? suggest(name, known, this.#sources.advice(name));
        throw new RenderError('TEMPLATE_NOT_FOUND', `There is no template "${name}". ${fix}`);
      }
      const { name: full = name, source, file } = found;
      bodies =
        this.#templates.get(full) ??
        new Bodies(found.parse?.() ?? new Template(name, source, file));
      this.#templates.set(name, bodies).set(full, bodies);
    }
    return bodies;
  }

  whole(name: string): Body {
    return this.#bodiesOf(name).whole;
  }

  tryTemplate(name: string): Template | undefined {
    try {
      return this.has(name) ? this.whole(name).template : undefined;
    } catch (error) {
      if (error instanceof RenderError) return undefined;
      throw error;
    }
  }

  blockOf(template: Template, program: hbs.AST.Program, params: readonly string[]): Body {
    return this.#bodiesOf(template.name).of(program, params);
  }

  isGenerated(body: Body): boolean {
    return this.#generated.has(body);
  }

  generate(body: Body, place: Place): Generated {
    const known = this.#generated.get(body)?.get(place.key);
    if (known) return known;
    this.#generating.add(body);
    try {
      const generated = generateBody(this, body, place);
      this.#generated.set(body, (this.#generated.get(body) ?? new Map()).set(place.key, generated));
      for (const lookup of generated.lookups)
        for (const one of settling(lookup.place)) this.#places.set(one.key, one);
      return generated;
    } finally {
      this.#generating.delete(body);
    }
  }

  /** The same, by the ids and keys that generated code holds. */
  generateFor({ template, block }: BodyId, placeKey: string): Generated {
    const body = this.#bodiesOf(template).at(block) as Body;
    return (
      this.#generated.get(body)?.get(placeKey) ??
      this.generate(body, this.#places.get(placeKey) as Place)
    );
  }

  tryGenerate(target: string | Body, place: Place): Generated | undefined {
    try {
      if (typeof target === 'string' && !this.has(target)) return undefined;
      const body = typeof target === 'string' ? this.whole(target) : target;
      return this.#generating.has(body) ? undefined : this.generate(body, place);
    } catch (error) {
      if (error instanceof RenderError) return undefined;
      throw error;
    }
  }
}
