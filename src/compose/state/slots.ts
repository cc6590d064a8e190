import { RenderError } from '../../errors.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { Fill, Node } from './node.js';

// A slot may come before its fills, as a layout's head comes before its body. So a template that has
// slots runs with the fills known so far, and once more if that proves too few. Its children's HTML
// is kept for the second run, and each fill is indexed once for it, so the whole takes linear time.

type FillsByName = Map<string, Fill[]>;

/** The fills of some trees, in tree order, so that no loader's timing can change it. */
export function fillsOf(trees: readonly Node[], into: Fill[] = []): Fill[] {
  for (const node of trees) {
    if (node.role?.kind === 'placeholder') continue;
    if (node.fills) for (const fill of node.fills) into.push(fill);
    if (node.calls) fillsOf(node.calls, into);
    if (node.children.length > 0) fillsOf(node.children, into);
  }
  return into;
}

function index(fills: readonly Fill[], into: FillsByName = new Map()): FillsByName {
  for (const fill of fills) if (!into.get(fill.name)?.push(fill)) into.set(fill.name, [fill]);
  return into;
}

/** What the slots of one run of a template can see, and what they have printed. */
export class SlotView {
  /** A slot keeps the fills that it first had, and its HTML between tags. */
  readonly printed = new Map<string, { fills: readonly Fill[]; html?: string }>();
  byName: FillsByName | undefined;
  /** How many of the render's fills had been sent when it was first used, and when it last looked. */
  sentAtFirst = -1;
  sentAtLast = -1;
  isLooking = false;

  /** `known` is what an earlier run found. */
  constructor(
    readonly trees: readonly Node[],
    readonly known?: FillsByName,
  ) {
    this.byName = known;
  }
}

interface Running {
  readonly fill: Fill;
  readonly view: SlotView;
  sentCount: number;
  readonly isRepeat: boolean;
}

const MAX_RUNS = 16;

/** The fills and slots of one render. */
export class Slots {
  /** How many slots have been printed, and fills tried. */
  uses = 0;
  /** Above zero while a fill runs, or a template runs again. A child that has been printed is then reused. */
  repeats = 0;
  readonly #sent: Fill[] = [];
  #running: Running | undefined;

  /** `placesOf` says where a slot of this name is expected to be. */
  constructor(
    readonly placesOf: (name: string) => PlaceSummary[],
    readonly text: PlaceSummary,
    readonly maxDepth: number,
  ) {}

  send(node: Node, name: string, run: Fill['run'], mayFill: boolean): Fill | undefined {
    const outer = this.#running?.fill.node === node ? this.#running : undefined;
    const depth = outer ? outer.fill.depth + 1 : 0;
    if (depth >= this.maxDepth) {
      const reason = `Fills nest more than ${this.maxDepth} deep. End the recursion with a condition.`;
      throw new RenderError('MAX_DEPTH', reason);
    }
    if (outer && ++outer.sentCount <= outer.fill.sentCount) return undefined;
    if (outer) outer.fill.sentCount++;
    const fill: Fill = {
      name,
      node,
      run,
      mayFill,
      depth,
      sentCount: 0,
      state: 'new',
      isChecked: false,
      html: {},
    };
    node.fills ??= [];
    node.fills.push(fill);
    this.#sent.push(fill);
    return fill;
  }

  /**
   * Says whether a node calls a component from a fill that has run before. Such a fill's HTML is not
   * kept, since the node forgets its components when it runs again.
   */
  noteCall(node: Node): boolean {
    if (this.#running?.fill.node !== node) return false;
    this.uses++;
    return this.#running.isRepeat;
  }

  /** A slot inside a fill sees what the slot that the fill lands in sees. */
  viewInside(node: Node): SlotView | undefined {
    return this.#running?.fill.node === node ? this.#running.view : undefined;
  }

  print(view: SlotView, name: string, place: PlaceSummary): string | undefined {
    this.uses++;
    let slot = view.printed.get(name);
    if (slot === undefined) {
      this.#look(view);
      slot = view.printed.get(name) ?? { fills: view.byName?.get(name)?.slice() ?? [] };
      view.printed.set(name, slot);
    }
    if (slot.fills.length === 0) return undefined;
    if (place.isText && slot.html !== undefined) return slot.html;
    let html = '';
    for (const [position, fill] of slot.fills.entries())
      html += fill.html[place.key] ?? this.#run(fill, view, position === 0 ? place : place.settled);
    if (place.isText) slot.html = html;
    return html;
  }

  #run(fill: Fill, view: SlotView, place: PlaceSummary): string {
    if (fill.state === 'running') {
      const reason = `The fill "${fill.name}" prints the slot that it fills. Give one of them another name.`;
      throw new RenderError('CYCLE', reason);
    }
    const outer = this.#running;
    const { uses } = this;
    this.#running = { fill, view, sentCount: 0, isRepeat: fill.state !== 'new' };
    this.repeats++;
    fill.state = 'running';
    try {
      const html = fill.run(place);
      if (place.isText && uses === this.uses) fill.html[place.key] = html;
      return html;
    } finally {
      fill.state = 'run';
      this.repeats--;
      this.#running = outer;
    }
  }

  /** Brings a view up to date. Whatever is sent while its template runs comes from its own trees. */
  #look(view: SlotView): void {
    if (view.isLooking) return;
    view.isLooking = true;
    let fresh = view.sentAtFirst === -1 ? fillsOf(view.trees) : this.#sent.slice(view.sentAtLast);
    if (view.sentAtFirst === -1) view.sentAtFirst = this.#sent.length;
    do {
      view.sentAtLast = this.#sent.length;
      if (view.known === undefined) view.byName = index(fresh, view.byName);
      for (const fill of fresh) if (fill.mayFill && fill.state === 'new') this.#explore(fill, view);
      fresh = this.#sent.slice(view.sentAtLast);
    } while (fresh.length > 0);
    view.isLooking = false;
  }

  /** Runs a fill for the sake of the fills inside it, which count even if it is never printed. */
  #explore(fill: Fill, view: SlotView): void {
    this.uses++;
    try {
      this.#run(fill, view, this.placesOf(fill.name)[0] ?? this.text);
    } catch (error) {
      // If any other fault matters, printing the fill fails too.
      if ((error as RenderError).code === 'MAX_DEPTH') throw error;
    }
  }

  /** The view for another run, if a slot of this one was printed without all its fills, or out of order. */
  #nextView(view: SlotView): SlotView | undefined {
    if (view.sentAtFirst === -1 || view.sentAtFirst === this.#sent.length) return undefined;
    this.#look(view);
    const now = index(fillsOf(view.trees));
    // A run that had its fills may not send them again, as under `{{#unless (slot "a")}}`.
    for (const [name, fills] of view.known ?? [])
      if (fills.length >= (now.get(name)?.length ?? 0)) now.set(name, fills);
    const isStale = [...view.printed].some(([name, { fills }]) => {
      const all = now.get(name) ?? [];
      return all.length !== fills.length || all.some((fill, at) => fill !== fills[at]);
    });
    return isStale ? new SlotView(view.trees, now) : undefined;
  }

  /** The HTML of a template whose first run gave `html`, once every slot has had all its fills. */
  complete(first: SlotView, html: string, runAgain: (view: SlotView) => string): string {
    let result = html;
    let runs = 1;
    for (let view = this.#nextView(first); view; view = this.#nextView(view)) {
      if (++runs > MAX_RUNS) {
        const reason = `Its slots and fills depend on each other through more than ${MAX_RUNS} steps.`;
        throw new RenderError('MAX_DEPTH', reason);
      }
      this.repeats++;
      try {
        result = runAgain(view);
      } finally {
        this.repeats--;
      }
    }
    return result;
  }

  /**
   * Runs a subtree's fills ahead of their slots, so that they fail in their own boundary. With
   * `isFinal`, as for the cache, even one that prints a slot keeps the HTML that it has now.
   */
  settle(node: Node, isFinal: boolean): Fill[] {
    const view = new SlotView([node]);
    let fills = fillsOf([node]);
    while (fills.length > 0) {
      const sent = this.#sent.length;
      for (const fill of fills) if (isFinal || !fill.isChecked) this.#settle(fill, view, isFinal);
      fills = this.#sent.slice(sent);
    }
    return isFinal ? fillsOf([node]) : [];
  }

  #settle(fill: Fill, view: SlotView, isFinal: boolean): void {
    const places = this.placesOf(fill.name);
    try {
      for (const place of places.length > 0 ? places : [this.text]) {
        const { uses } = this;
        const html = fill.html[place.key] ?? this.#run(fill, view, place);
        if (isFinal || uses === this.uses) fill.html[place.key] = html;
      }
    } catch (error) {
      // With no slot in sight, text was only a guess.
      if (places.length > 0 || (error as RenderError).code !== 'UNKNOWN_PLACE') throw error;
    }
    fill.isChecked = true;
  }
}
