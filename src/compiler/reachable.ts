import { RenderError } from '../errors.js';
import type { Place } from '../html/context/place.js';
import type { Body } from './analyze/bodies.js';
import type { Compiler } from './compiler.js';
import { settling } from './generate/places.js';
import type { Lookup } from './generate/types.js';
import { Handovers } from './handovers.js';

// Compiling for every place that can be reached does not end: each template may land inside an
// <svg> that holds a {{render}}, and open another. So guesses are followed for one round only.

/** A body at a place, with its code or the reason why it has none there. */
export interface Outcome {
  readonly body: Body;
  readonly start: Place;
  readonly text?: string;
  readonly error?: RenderError;
}

interface Visit extends Outcome {
  readonly lookups: readonly Lookup[];
  /** How many look-ups outside text lead to it. */
  readonly hops: number;
  /** Whether one of them could have picked any template, and nothing says that it picks this. */
  readonly isGuess: boolean;
}

/** How far a recursion that opens another bracket or tag at each turn is followed. */
const USUAL = { hops: 8, places: 64 };
const NESTED = { hops: 32, places: 256 };

class Search {
  readonly visits = new Map<Body, Map<string, Visit>>();
  readonly #handovers = new Handovers();
  #changes = 0;

  constructor(
    readonly compiler: Compiler,
    readonly templates: readonly Body[],
    readonly nested: ReadonlySet<string>,
  ) {}

  get all(): Visit[] {
    return [...this.visits.values()].flatMap((places) => [...places.values()]);
  }

  run(): void {
    for (const body of this.templates) this.#visit(body, this.compiler.start, 0, false);
    // A block that is met late may answer a look-up that was met early.
    for (let before = -1; before !== this.#changes; ) {
      before = this.#changes;
      for (const visit of this.all) for (const lookup of visit.lookups) this.#follow(visit, lookup);
    }
  }

  #follow({ body, hops, isGuess }: Visit, lookup: Lookup): void {
    const { kind, place } = lookup;
    if (kind === 'variant') this.#followVariant(lookup, hops, isGuess);
    if (place === this.compiler.start) return;
    const name =
      lookup.name !== undefined && kind === 'child' ? this.#fullName(lookup.name) : lookup.name;
    const isOpen = kind !== 'partialBlock' && kind !== 'attribute' && name === undefined;
    const runsTemplate = kind === 'child' || kind === 'partial';
    const targets = [
      ...this.templates.filter(({ id }) => runsTemplate && (isOpen || id.template === name)),
      ...this.#handovers.blocksFor(lookup, body.id.template),
    ];
    for (const target of targets) {
      if (isOpen && isGuess && !this.nested.has(target.id.template)) continue;
      // A list of children, or a slot's fills, are printed one after another.
      for (const start of kind === 'child' || kind === 'slot' ? settling(place) : [place])
        this.#visit(target, start, hops + 1, isGuess || isOpen);
    }
  }

  #fullName(name: string): string {
    return this.compiler.tryTemplate(name)?.name ?? name;
  }

  /** The other forms of an attribute template are made only where they are used. */
  #followVariant({ name, variant, place }: Lookup, hops: number, isGuess: boolean): void {
    const { compiler } = this;
    const used =
      name === undefined
        ? this.templates.map(({ template }) => template)
        : [compiler.tryTemplate(name)];
    for (const template of used) {
      if (!template?.isAttributes) continue;
      const full = template.name + variant;
      if (name === undefined && !compiler.tryTemplate(full)) continue;
      const turns = place === compiler.start ? 0 : hops + 1;
      this.#visit(compiler.whole(full), place, turns, isGuess || name === undefined);
    }
  }

  #visit(body: Body, start: Place, hops: number, isGuess: boolean): void {
    const limit = this.nested.has(body.id.template) ? NESTED : USUAL;
    const isFull = hops > 2 && (this.visits.get(body)?.size ?? 0) >= limit.places;
    if (hops <= limit.hops && !isFull) this.#generate(body, start, hops, isGuess);
  }

  #generate(body: Body, start: Place, hops: number, isGuess: boolean): void {
    const places = this.visits.get(body) ?? new Map<string, Visit>();
    this.visits.set(body, places);
    const known = places.get(start.key);
    if (known && (isGuess || !known.isGuess)) return;
    this.#changes++;
    try {
      const generated = this.compiler.generate(body, start);
      const { text, lookups } = generated;
      places.set(start.key, { body, start, text, lookups, hops, isGuess });
      this.#handovers.add(generated);
      for (const offer of generated.offers) this.#visit(offer.body, this.compiler.start, 0, false);
      // Code cannot be loaded without the partials that are linked into it, whatever the limits.
      for (const linked of generated.linked)
        if (linked.start !== this.compiler.start)
          this.#generate(linked.body, linked.start, hops + 1, isGuess);
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      places.set(start.key, { body, start, error, lookups: [], hops, isGuess });
    }
  }
}

/**
 * Generates every template and block for text; partials, blocks and fills for where they are called;
 * and every template for where one of those has `render` or a dynamic partial. The `nested` templates
 * are followed further. Throws if a body is broken wherever it is known to run.
 */
export function generateReachable(compiler: Compiler, nested: Iterable<string> = []): Outcome[] {
  const templates = compiler.names().map((name) => compiler.whole(name));
  const search = new Search(compiler, templates, new Set(nested));
  search.run();
  for (const places of search.visits.values()) {
    const certain = [...places.values()].filter(
      ({ isGuess, body }) => !isGuess && !body.template.isPlain,
    );
    if (certain.length > 0 && certain.every(({ error }) => error)) throw certain.at(-1)?.error;
  }
  return search.all;
}
