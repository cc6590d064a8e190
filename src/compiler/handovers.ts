import type { Body } from './analyze/bodies.js';
import type { Generated, Lookup, Offer } from './generate/types.js';

/** A name that only the render knows may be any. */
const mayMatch = (a: string | undefined, b: string | undefined): boolean =>
  a === undefined || b === undefined || a === b;

/** Which blocks the templates hand over, and so which of them a look-up may find. */
export class Handovers {
  readonly #offers = new Map<Body, Offer>();
  /** The names of the partials that each template calls. */
  readonly #calls = new Map<string, Set<string | undefined>>();

  add({ body, offers, lookups }: Generated): void {
    for (const offer of offers) this.#offers.set(offer.body, offer);
    const calls = this.#calls.get(body.id.template) ?? new Set();
    for (const { kind, name } of lookups) if (kind === 'partial') calls.add(name);
    this.#calls.set(body.id.template, calls);
  }

  /** The blocks that may run at a look-up in this template. */
  blocksFor({ kind, name }: Lookup, template: string): Body[] {
    if (kind === 'variant') return [];
    if (kind === 'child') return name === undefined ? this.#offered('part', undefined) : [];
    if (kind === 'attribute') return this.#offered(kind, name);
    if (kind === 'slot') return this.#offered('fill', name);
    // Without its partial, a partial block stands in for it.
    if (kind === 'partial')
      return [...this.#offered('inline', name), ...this.#offered('partialBlock', name)];
    // A block is handed on to every partial that the one it was given to includes.
    const callers = [...this.#namesReaching(template), '@partial-block'];
    return [...new Set(callers.flatMap((caller) => this.#offered('partialBlock', caller)))];
  }

  #offered(kind: Offer['kind'], name: string | undefined): Body[] {
    return [...this.#offers.values()]
      .filter((offer) => offer.kind === kind && mayMatch(offer.name, name))
      .map(({ body }) => body);
  }

  /** The names of the partials, inline ones too, whose call can lead to code in this template. */
  #namesReaching(template: string): Set<string | undefined> {
    const names = new Set<string | undefined>([template]);
    for (const name of names) {
      for (const offer of this.#offers.values())
        if (offer.kind === 'inline' && offer.body.id.template === name) names.add(offer.name);
      for (const [caller, calls] of this.#calls)
        if (calls.has(name) || calls.has(undefined)) names.add(caller);
    }
    return names;
  }
}
