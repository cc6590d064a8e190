import type { RenderError } from '../errors.js';
import type { Place } from '../html/context/place.js';
import type { Node } from './node.js';
import type { Render } from './render.js';

export interface Fill {
  readonly name: string;
  render: (place: Place) => string;
  /** Its HTML by the key of a place, once `settleFills` has run it. */
  settled?: Record<string, string>;
}

/** The slots that a node has printed during one run of its template. */
export interface Slots {
  /** How many fills each had when it was printed. */
  readonly printed: Map<string, number>;
  /** On a second run, the fills that the first one found. */
  readonly known?: readonly Fill[];
}

/** The fills of some trees, in tree order, so that no loader's timing can change it. */
export function fillsOf(trees: readonly Node[], into: Fill[] = []): Fill[] {
  for (const node of trees) {
    for (const fill of node.extras?.fills ?? []) into.push(fill);
    if (node.children.length > 0) fillsOf(node.children, into);
  }
  return into;
}

/** A layout sees the fills of the whole page; any other node, those of its own subtree. */
function visibleFills(owner: Node): Fill[] {
  const { hasFills, layout } = owner.render;
  return hasFills ? fillsOf(layout?.trees ?? [owner]) : [];
}

const named = (fills: readonly Fill[], name: string): Fill[] =>
  fills.filter((fill) => fill.name === name);

export function printSlot(host: Node, name: string, place: Place): string | undefined {
  const owner = host.render.layout?.node ?? host;
  owner.more.slots ??= { printed: new Map() };
  const { printed, known } = owner.more.slots;
  const fills = named(known ?? visibleFills(owner), name);
  if (!printed.has(name)) printed.set(name, fills.length);
  if (fills.length === 0) return undefined;
  return fills
    .map(
      (fill, index) =>
        fill.settled?.[place.key] ?? fill.render(index === 0 ? place : place.settled),
    )
    .join('');
}

/** Where the page's layouts print a slot, as far as their templates show. */
export function slotPlaces({ layouts, library }: Render, name: string): Place[] {
  return layouts
    .flatMap(({ source }) => library.link(source.template ?? '', library.start)?.slots ?? [])
    .flatMap(([slot, place]) => (slot === name ? [place] : []));
}

/** Runs a subtree's fills ahead of their slots, so that they can be cached and fail in their own boundary. */
export function settleFills(node: Node): Fill[] {
  if (!node.render.hasFills) return [];
  const fills = fillsOf([node]);
  const waiting = fills.filter((fill) => fill.settled === undefined);
  for (const fill of waiting) {
    const places = slotPlaces(node.render, fill.name);
    fill.settled = {};
    try {
      for (const place of places.length > 0 ? places : [node.library.start]) {
        fill.settled[place.key] ??= fill.render(place);
      }
    } catch (error) {
      // With no slot in sight, text was only a guess.
      if (places.length > 0 || (error as RenderError).code !== 'UNKNOWN_PLACE') throw error;
    }
  }
  // A fill may itself have filled a slot.
  return waiting.length > 0 ? settleFills(node) : fills;
}

/** A fill may come after its slot, as from a layout's body to its head. Then the template runs again. */
export function withLateFills(owner: Node, html: string, runAgain: () => string): string {
  const known = visibleFills(owner);
  const printed = [...(owner.more.slots?.printed ?? [])];
  try {
    if (printed.every(([name, count]) => named(known, name).length === count)) return html;
    owner.more.slots = { printed: new Map(), known };
    return runAgain();
  } finally {
    owner.more.slots = undefined;
  }
}
