import { markRegion } from '../../assets/client.js';
import { Markup } from '../../html/markup.js';
import { expectEnd, expectOneEnd } from '../../runtime/ends.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { CompiledBody } from '../../runtime/types.js';
import { invalid, withPath } from '../state/faults.js';
import { isSealed, type Node, PART } from '../state/node.js';
import { contextOf } from '../state/plain-value.js';
import type { Render } from '../state/render.js';
import type { Slots, SlotView } from '../state/slots.js';
import { NodeHost } from './host.js';
import { indexBelow } from './owners.js';
import type { PartData } from './parts.js';
import { misplaced, printValue } from './print-value.js';

/** A node's HTML, for a place in another's. The last HTML of a render (`isLast`) may end anywhere. */
export function print(render: Render, node: Node, place: PlaceSummary, isLast = false): string {
  if (node.html !== undefined && place.isText) return node.html;
  try {
    if (node.role !== undefined && isSealed(node)) return printAsValue(render, node, place);
    if (node.template === PART) return printPart(render, node, place);
    if (typeof node.template !== 'string')
      throw invalid(node, { member: 'template', message: 'is needed to render it' });
    const body = render.library.compiled(node.template, place);
    node.scope.recording?.useTemplates(body.templates);
    if (isLast) expectOneEnd(body);
    else if (body.end !== place.descriptions) expectEnd(body, place.settled.descriptions);

    // Looking for each of many children by name would take quadratic time.
    if (body.findsByData || (node.children.length > 64 && node.list === undefined))
      indexBelow(render, node);

    const { slots } = render;
    if (node.lastPrint !== undefined && place.isText && slots?.repeats) return node.lastPrint;
    const usesBefore = slots === undefined ? 0 : slots.uses;
    const host = new NodeHost(render, node, print, undefined);
    const html = run(host, body);
    return render.slots?.uses ? withAllFills(host, body, html, place, usesBefore) : html;
  } catch (error) {
    throw withPath(node, error);
  }
}

function run(host: NodeHost, body: CompiledBody): string {
  // A node that is printed twice still fills its slots once.
  host.node.fills = undefined;
  host.node.calls = undefined;
  return body.run(contextOf(host.node), undefined, host, undefined, 0);
}

function printPart(render: Render, node: Node, place: PlaceSummary): string {
  if (node.data instanceof Markup) return printValue(render, node.data, place);
  if (node.lastPrint !== undefined && place.isText && render.slots?.repeats) return node.lastPrint;
  const uses = render.slots?.uses ?? 0;
  node.fills = undefined;
  node.calls = undefined;
  const html = (node.data as PartData).print(place, node);
  const isFinal = render.openLayout === undefined || render.slots?.uses === uses;
  if (place.isText && render.slots && isFinal) node.lastPrint = html;
  return html;
}

function withAllFills(
  { render, node, slotView }: NodeHost,
  body: CompiledBody,
  firstHtml: string,
  place: PlaceSummary,
  usesBefore: number,
): string {
  const slots = render.slots as Slots;
  const layout = render.openLayout;
  const runAgain = (view: SlotView): string => {
    if (layout?.node === node) layout.slotView = view;
    return run(new NodeHost(render, node, print, view), body);
  };
  const view = layout?.node === node ? layout.slotView : slotView;
  const html = view ? slots.complete(view, firstHtml, runAgain) : firstHtml;
  // Below a layout, a slot shows the whole page's fills, which another run may add to.
  const isFinal = layout === undefined || slots.uses === usesBefore;
  if (place.isText && isFinal) node.lastPrint = html;
  return html;
}

/** Outside text, a sealed node's HTML can only be a value, as its `_Render` would be. */
function printAsValue(render: Render, node: Node, place: PlaceSummary): string {
  if (node.guards?.placeholder) throw misplaced(place);
  return printValue(render, new Markup(node.html as string), place);
}

export const htmlOf = (render: Render, node: Node): string =>
  print(render, node, render.library.start);

/** Prints an immediate node, or what a sealed one shows, into its `_Render`. */
export function printNow(render: Render, node: Node): void {
  const { role } = node;
  node.html = undefined;
  let html = htmlOf(render, role?.kind === 'sealed' ? (node.children[0] as Node) : node);
  if (role?.kind === 'sealed' && role.region !== undefined) html = markRegion(role.region, html);
  setHtml(node, html);
}

export function setHtml(node: Node, html: string): void {
  node.html = html;
  if (node.immediate || isSealed(node))
    (node.data as { _Render?: Markup })._Render = new Markup(html);
}

/** Prints again what asked for the page's title or breadcrumbs before they were known. Says if any did. */
export function reprintWithHead(render: Render, node: Node): boolean {
  let isStale = render.headReaders?.delete(node) ?? false;
  for (const child of [...node.children, ...(node.calls ?? [])])
    if (reprintWithHead(render, child)) isStale = true;
  if (isStale) node.lastPrint = undefined;
  if (isStale && node.html !== undefined) printNow(render, node);
  return isStale;
}
