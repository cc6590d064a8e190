import { compile } from '../compiler/generate/compile.js';
import { Template } from '../compiler/parse/template.js';
import { RenderError, suggest } from '../errors.js';
import { Place } from '../html/context/place.js';
import { builtIns } from './helpers/index.js';
import type { BlockSource } from './partials.js';
import type { Helper, Unit } from './types.js';

/** Where templates come from. */
export interface Sources {
  find(name: string): { source: string; file: string } | undefined;
  names(): string[];
  /** How to supply a template that is missing. */
  advice(name: string): string;
}

export interface LibraryOptions {
  readonly helpers: ReadonlyMap<string, Helper>;
  readonly escaping: 'contextual' | 'html';
  readonly strict: boolean;
  readonly maxDepth: number;
  /** Read every field the slow way, because a built-in prototype has been added to. */
  readonly guardReads: boolean;
}

const KEYWORDS = ['if', 'unless', 'each', 'with', 'render', 'slot', 'fill'];

/** Parses templates on first use, and compiles each once for every place that it is used in. */
export class Library {
  readonly helpers: ReadonlyMap<string, Helper>;
  readonly strict: boolean;
  readonly maxDepth: number;
  readonly guardReads: boolean;
  /** Where a page starts. */
  readonly start: Place;
  /** If set, compiling reports a statement's fault here and carries on, as a check needs. */
  onFault: ((error: RenderError) => void) | undefined;
  readonly #sources: Sources;
  readonly #templates = new Map<string, Template>();
  readonly #atStart = new Map<string, Unit>();
  readonly #units = new Map<hbs.AST.Program, Map<string, Unit>>();
  readonly #compiling = new Set<hbs.AST.Program>();

  constructor(sources: Sources, options: LibraryOptions) {
    this.#sources = sources;
    this.helpers = options.helpers;
    this.strict = options.strict;
    this.maxDepth = options.maxDepth;
    this.guardReads = options.guardReads;
    this.start = options.escaping === 'html' ? Place.untracked : Place.text;
  }

  names(): string[] {
    return this.#sources.names();
  }

  helperNames(): string[] {
    return [...this.helpers.keys(), ...builtIns.keys(), ...KEYWORDS];
  }

  has(name: string): boolean {
    return this.#templates.has(name) || this.#sources.find(name) !== undefined;
  }

  template(name: string): Template {
    let template = this.#templates.get(name);
    if (template === undefined) {
      const found = this.#sources.find(name);
      if (found === undefined) throw this.notFound(name);
      template = new Template(name, found.source, found.file);
      this.#templates.set(name, template);
    }
    return template;
  }

  notFound(name: string): RenderError {
    const fix = suggest(name, this.names(), this.#sources.advice(name));
    return new RenderError('TEMPLATE_NOT_FOUND', `There is no template "${name}". ${fix}`);
  }

  unit(name: string, place: Place): Unit {
    let unit = place === this.start ? this.#atStart.get(name) : undefined;
    if (unit === undefined) {
      const template = this.template(name);
      unit = this.block({ template, program: template.program, params: [] }, place);
      if (place === this.start) this.#atStart.set(name, unit);
    }
    return unit;
  }

  isCompiled(program: hbs.AST.Program): boolean {
    return this.#units.has(program);
  }

  block(source: BlockSource, place: Place): Unit {
    const { program } = source;
    const units = this.#units.get(program) ?? new Map<string, Unit>();
    let unit = units.get(place.key);
    if (unit === undefined) {
      this.#compiling.add(program);
      try {
        unit = compile(this, source, place);
      } finally {
        this.#compiling.delete(program);
      }
      this.#units.set(program, units.set(place.key, unit));
    }
    return unit;
  }

  /**
   * A partial's unit, if it can be had now. One that is recursive, missing or broken is left to
   * the moment when it is called, which may never come.
   */
  link(target: string | BlockSource, place: Place): Unit | undefined {
    try {
      const isNamed = typeof target === 'string';
      if (isNamed && !this.has(target)) return undefined;
      if (this.#compiling.has((isNamed ? this.template(target) : target).program)) return undefined;
      return isNamed ? this.unit(target, place) : this.block(target, place);
    } catch (error) {
      if (error instanceof RenderError) return undefined;
      throw error;
    }
  }
}
