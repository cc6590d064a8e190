import { assetList, isClient } from '../assets/client.js';
import { scriptTags, styleTags } from '../assets/tags.js';
import { kindOf, RenderError } from '../errors.js';
import { Markup } from '../html/markup.js';
import { extend } from '../runtime/copy.js';
import { Collection } from './collect.js';
import { isGuarded } from './guards/index.js';
import { shownFor } from './guards/stand-in.js';
import { Node } from './node.js';
import { after, composeAll } from './pipeline.js';
import { print } from './print.js';
import type { Layout, Renderable } from './types.js';
import { isRenderable } from './validate.js';

/** Marks a layout that was named by a string, and so reads the root's data. */
class NamedLayout implements Renderable {
  constructor(readonly template: string) {}
}

/** The nodes of a root's layouts, inner first. */
function layoutsOf(root: Node, layout: Layout | undefined): Node[] {
  if (!layout) return [];
  return (Array.isArray(layout) ? layout : [layout]).map((given) => {
    const source = typeof given === 'string' ? new NamedLayout(given) : given;
    if (isRenderable(source)) return new Node(source, undefined, 1, root.render, root.scope);
    throw new RenderError(
      'INVALID_OPTION',
      `A layout is a template's name, a Renderable, a list of them or false, not ${kindOf(given)}.`,
    );
  });
}

export function useLayout(root: Node, layout: Layout | undefined): readonly Node[] {
  root.render.layouts = layoutsOf(root, layout);
  const guarded = root.render.layouts.find(({ source }) => source.immediate || isGuarded(source));
  if (guarded === undefined) return root.render.layouts;
  throw guarded.error(
    'INVALID_RENDERABLE',
    'A layout is rendered last, so it cannot be immediate or have a fallback, timeout, placeholder ' +
      'or cache. Put those on its children.',
  );
}

/** Everything that a page needs. A layout's assets come first, but its title only if no other does. */
function collectPage(root: Node, layouts: readonly Node[]): Collection {
  const collection = new Collection();
  let layoutTitle: string | undefined;
  for (const layout of layouts.toReversed()) {
    layoutTitle = collection.add(layout).title ?? layoutTitle;
    collection.title = undefined;
  }
  collection.add(root).title ??= layoutTitle;
  return collection;
}

/** Prints a composed root inside its composed layouts. */
function printPage(
  root: Node,
  layouts: readonly Node[],
  collection: Collection,
  isSwapped: boolean,
): string {
  const { render, scope } = root;
  const { start } = render.library;
  let html = print(root, start, layouts.length === 0);
  if (layouts.length === 0) return html;

  const { title, breadcrumbs } = collection;
  // Swapped-in tags would run again, or be blocked for their nonce. The open page's client loads a list.
  const isListed = isSwapped && collection.declared.scripts?.some(isClient);
  if (isListed) html += assetList(collection);
  const scripts = new Markup(isListed ? '' : scriptTags(collection.scripts, scope.nonce));
  const styles = new Markup(isListed ? '' : styleTags(collection.styles, scope.nonce));
  for (const node of layouts) {
    const body = new Markup(html);
    node.data = extend((node.source instanceof NamedLayout ? shownFor(root) : node).data, { body });
    const variables = { title, breadcrumbs, scripts, styles, body };
    render.layout = { node, variables, trees: [root, ...layouts] };
    html = print(node, start, node === layouts.at(-1));
  }
  render.layout = undefined;
  return html;
}

/** The whole document. `isSwapped` says that a script will put it into a page that is already open. */
export function renderPage(
  root: Node,
  layout: Layout | undefined,
  isSwapped = false,
): string | Promise<string> {
  const layouts = useLayout(root, layout);
  return after(composeAll([root, ...layouts]), () =>
    printPage(root, layouts, collectPage(root, layouts), isSwapped),
  );
}
