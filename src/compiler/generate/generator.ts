import { RenderError, withDetails } from '../../errors.js';
import type { Place } from '../../html/context/place.js';
import type { TagSite } from '../../runtime/failure.js';
import type { Runtime } from '../../runtime/library.js';
import type { Site } from '../../runtime/types.js';
import { siteOf, type Template } from '../parse/template.js';
import { type Code, literal } from './code.js';
import { factsOf, settling } from './places.js';
import type { Generated, Lookup, Offer, Project, Scope } from './types.js';

type Visit = (g: Generator, program: hbs.AST.Program, scope: Scope) => Code;

const MAX_TURNS = 12;

/** The state of one compilation: what the code refers to, and the place that it has reached. */
export class Generator {
  /** The runtime's names that the code uses. */
  readonly imports = new Set<keyof Runtime>();
  /** The name of each expression that is worked out once, ahead of the function. */
  readonly constants = new Map<string, string>();
  readonly sites: TagSite[];
  readonly templates: Set<string>;
  readonly slots: (readonly [string, Place])[] = [];
  readonly linked: Generated[] = [];
  readonly lookups: Lookup[] = [];
  readonly offers: Offer[] = [];
  usesToken = false;
  findsByData = false;
  /** The block whose branches last left the place in doubt. */
  #fork: hbs.AST.Node | undefined;
  readonly #visit: Visit;
  readonly #siteIndexes = new Map<hbs.AST.Node, number>();
  /** Where each repeated block can start, by the key of the place before it. */
  readonly #starts = new Map<hbs.AST.Node, Map<string, Place>>();
  readonly #counts = new Map<string, number>();

  constructor(
    readonly project: Project,
    readonly template: Template,
    public place: Place,
    visit: Visit,
  ) {
    this.#visit = visit;
    this.templates = new Set([template.name]);
    this.sites = [[1, 1, template.excerpt({ line: 1, column: 1 })]];
  }

  /** The code of a block's statements. */
  program(program: hbs.AST.Program, scope: Scope): Code {
    return this.#visit(this, program, scope);
  }

  /** A new name. `stem` is never a template's text. */
  variable(stem: string): string {
    const count = (this.#counts.get(stem) ?? 0) + 1;
    this.#counts.set(stem, count);
    return `${stem}${count}`;
  }

  /** A name for an expression that is worked out only once. */
  constant(stem: string, expression: string): string {
    let name = this.constants.get(expression);
    if (name === undefined) {
      name = this.variable(stem);
      this.constants.set(expression, name);
    }
    return name;
  }

  /** One of the runtime's names. */
  use(name: keyof Runtime): string {
    this.imports.add(name);
    return name;
  }

  /** A call to one of the runtime's functions. */
  call(name: keyof Runtime, ...args: (string | number | boolean)[]): string {
    return `${this.use(name)}(${args.join(', ')})`;
  }

  /** The render's `Token`. */
  token(): string {
    this.usesToken = true;
    return 'token';
  }

  /** A place, as the `PlaceSummary` that the runtime takes. */
  summary(place: Place): string {
    if (place === this.project.start) return 'start';
    const facts = settling(place).map((one) => literal(factsOf(one)));
    return this.constant('place', this.call('summarise', ...facts));
  }

  /** Notes that the render will pick a body to run at a place, and gives that place's summary. */
  lookUp(kind: Lookup['kind'], name: string | undefined, place = this.place): string {
    this.lookups.push({ kind, name, place });
    return this.summary(place);
  }

  /** The descriptions of a place where something ends. */
  ending(place: Place): string {
    return place === this.project.start ? 'start.descriptions' : literal(place.descriptions);
  }

  /** A statement that makes errors point at a node. */
  at(node: hbs.AST.Node): string {
    let index = this.#siteIndexes.get(node);
    if (index === undefined) {
      const site = siteOf(node);
      index = this.sites.push([site.line, site.column, this.template.excerpt(site)]) - 1;
      this.#siteIndexes.set(node, index);
    }
    return `at = ${index};`;
  }

  error(code: RenderError['code'], reason: string, node: hbs.AST.Node): RenderError {
    return this.locate(new RenderError(code, reason), node);
  }

  locate(error: RenderError, node: hbs.AST.Node): RenderError {
    return withDetails(error, { file: this.template.file, ...siteOf(node) });
  }

  /** Carries on from any of the places where a block's branches end. */
  join(block: hbs.AST.Node, first: Place, second: Place): void {
    this.place = first.union(second);
    const doubts = Math.max(first.descriptions.length, second.descriptions.length);
    if (this.place.descriptions.length <= doubts) return;
    this.#fork = block;
  }

  /** Generates code that may run many times, until its end adds nothing to where it can start. */
  repeat<T>(block: hbs.AST.Node, generate: () => T): T {
    // Working it out again for each turn of the blocks around it would take exponential time.
    const { key } = this.place;
    const starts = this.#starts.get(block) ?? new Map<string, Place>();
    this.#starts.set(block, starts);
    const known = starts.get(key);
    if (known && known.key !== key) this.join(block, this.place, known);
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      const start = this.place;
      const code = generate();
      const end = this.place;
      starts.set(key, start);
      if (start.union(end).key === start.key) return code;
      this.join(block, start, end);
    }
    throw this.error(
      'UNKNOWN_PLACE',
      'Each turn of this block leaves another bracket or tag open. Close in it what it opens.',
      block,
    );
  }

  /** The error for a value whose place depends on which branch ran. */
  ambiguity(value: hbs.AST.Node): RenderError {
    return this.error(
      'UNKNOWN_PLACE',
      `After this block the page may be ${this.place.description}, so the value on line ` +
        `${value.loc.start.line} cannot be escaped. Make every branch close the tags and quotes ` +
        'that it opens, or move the value into the branches.',
      this.#fork ?? value,
    );
  }

  get forkSite(): Site | undefined {
    return this.#fork && siteOf(this.#fork);
  }
}
