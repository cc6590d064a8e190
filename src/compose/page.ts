import { assetList, isClient } from '../assets/client.js';
import { scriptTags, styleTags } from '../assets/tags.js';
import { kindOf, RenderError } from '../errors.js';
import { Markup } from '../html/markup.js';
import { extend } from '../runtime/copy.js';
import { compose, composeAll } from './pipeline.js';
import { Collection } from './stages/collect.js';
import { after } from './stages/load.js';
import { indexBelow } from './stages/owners.js';
import { print, reprintWithHead } from './stages/print.js';
import { read } from './stages/read.js';
import { faultAt } from './state/faults.js';
import { type Node, shownFor } from './state/node.js';
import type { Render } from './state/render.js';
import { SlotView } from './state/slots.js';
import type { Layout, Renderable } from './types.js';

/** Marks a layout that was named by a string, and so reads the root's data. */
class NamedLayout implements Renderable {
  constructor(readonly template: string) {}
}

function readLayout(render: Render, given: string | Renderable): Node {
  const source = typeof given === 'string' ? new NamedLayout(given) : given;
  const node = read(source, render.scope);
  if (node === undefined) {
    throw new RenderError(
      'INVALID_OPTION',
      `A layout is a template's name, a Renderable, a list of them or false, not ${kindOf(given)}.`,
    );
  }
  if (!node.immediate && node.guards === undefined) return node;
  throw faultAt(
    node,
    'INVALID_RENDERABLE',
    'A layout is rendered last, so it cannot be immediate or have a fallback, timeout, placeholder ' +
      'or cache. Put those on its children.',
  );
}

/** Gives a render the nodes of its layouts, inner first. */
export function readLayouts(render: Render, layout: Layout | undefined): readonly Node[] {
  if (!layout) return render.layouts;
  render.layouts = Array.isArray(layout)
    ? layout.map((given) => readLayout(render, given))
    : [readLayout(render, layout as string | Renderable)];
  return render.layouts;
}

/** Everything that a page needs. A layout's assets come first, but its title only if no other does. */
function collectPage({ catalog, layouts }: Render, root: Node): Collection {
  const collection = new Collection(catalog);
  let layoutTitle: string | undefined;
  for (let index = layouts.length - 1; index >= 0; index--) {
    layoutTitle = collection.add(layouts[index] as Node).title ?? layoutTitle;
    collection.title = undefined;
  }
  collection.add(root).title ??= layoutTitle;
  return collection;
}

const summaryOf = ({ title, breadcrumbs, scripts, styles }: Collection): string =>
  JSON.stringify([title, breadcrumbs, scripts, styles]);

/** What a component needs is known only once its caller has been printed. */
function printPage(render: Render, root: Node, composed: Collection, isSwapped: boolean): string {
  const isBare = render.layouts.length === 0;
  const body = print(render, root, render.library.start, isBare);
  const { calls } = render;
  const page = calls > 0 ? collectPage(render, root) : composed;
  if (isBare) return body;
  const html = printInLayouts(render, root, body, page, isSwapped);
  if (render.calls === calls) return html;
  const whole = collectPage(render, root);
  return summaryOf(whole) === summaryOf(page)
    ? html
    : printInLayouts(render, root, body, whole, isSwapped);
}

function printInLayouts(
  render: Render,
  root: Node,
  inner: string,
  page: Collection,
  isSwapped: boolean,
): string {
  const { layouts, scope } = render;
  const { start } = render.library;
  const { title, breadcrumbs } = page;
  render.head = { title, breadcrumbs };
  if (render.headReaders?.size) for (const layout of layouts) reprintWithHead(render, layout);

  let html = inner;
  // Swapped-in tags would run again, or be blocked for their nonce. The open page's client loads a list.
  const isListed = isSwapped && page.declared.scripts?.some(isClient);
  if (isListed) html += assetList(page);
  const scripts = new Markup(isListed ? '' : scriptTags(page.scripts, scope.nonce));
  const styles = new Markup(isListed ? '' : styleTags(page.styles, scope.nonce));
  const trees = [root, ...layouts];
  for (const node of layouts) {
    const body = new Markup(html);
    const reads = node.source instanceof NamedLayout ? shownFor(root) : node;
    if (reads !== node && render.library.tryCompiled(node.template as string, start)?.findsByData)
      indexBelow(render, reads);
    node.data = extend(reads.data);
    (node.data as { body?: Markup }).body = body;
    const variables = { title, breadcrumbs, scripts, styles, body };
    render.openLayout = { node, reads, variables, slotView: new SlotView(trees) };
    html = print(render, node, start, node === layouts[layouts.length - 1]);
  }
  render.openLayout = undefined;
  return html;
}

/** The whole document. `isSwapped` says that a script will put it into a page that is already open. */
export function renderPage(
  render: Render,
  root: Node,
  layout: Layout | undefined,
  isSwapped = false,
): string | Promise<string> {
  const layouts = readLayouts(render, layout);
  if (layouts.some(({ source }) => !(source instanceof NamedLayout)))
    render.headReaders = new Set();
  const composing =
    layouts.length === 0 ? compose(render, root) : composeAll(render, [root, ...layouts]);
  return after(composing, () => {
    const page = collectPage(render, root);
    render.late?.useIds(page.ids);
    return printPage(render, root, page, isSwapped);
  });
}
