import type { TemplateInfo } from '../runtime/types.js';
import { isStamp, STAMP, stampsIn } from '../support/stamp.js';
import { FragmentFinder, renderFragment } from './fragments.js';
import { readLayouts, renderPage } from './page.js';
import { read, standIn } from './stages/read.js';
import { invalid } from './state/faults.js';
import { type Head, lineageOf, type Node, PART, shownFor } from './state/node.js';
import type { Render } from './state/render.js';
import type { Fragment, Layout, Renderable } from './types.js';
import { isRenderable, notRenderable } from './validate.js';

/** A composed tree without its data. */
export interface Outline
  extends Partial<Head>,
    Pick<Renderable, 'name' | 'template' | 'id' | 'immediate' | 'scripts' | 'styles'> {
  readonly children: readonly Outline[];
}

export interface NamedFragment extends Fragment {
  readonly id: string | undefined;
}

export interface SeenTemplate {
  readonly template: TemplateInfo;
  readonly node: Node;
  /** The node, and the nodes and layouts that it is printed in. */
  readonly lineage: readonly Node[];
  /** Whether the node is around the one with the id. If none has it, any node of the root may print it. */
  readonly mayPrintTarget: boolean;
}

function outlineOf(given: Node): Outline {
  const {
    name,
    template,
    id,
    immediate,
    scripts,
    styles,
    head,
    children,
    calls = [],
  } = shownFor(given);
  const own = {
    name,
    template: template === PART ? undefined : template,
    id,
    immediate,
    scripts,
    styles,
    ...head,
  };
  const stamps = stampsIn(shownFor(given).data);
  if (stamps.length === 0) return { ...own, children: [...calls, ...children].map(outlineOf) };
  // Stamps are part of the tree to whoever reads it. The children stand among them, in order.
  let next = 0;
  const among = (item: unknown): Outline =>
    isStamp(item)
      ? { ...item[STAMP], children: item._Array?.map(among) ?? [] }
      : outlineOf(children[next++] as Node);
  return { ...own, children: stamps.map(among) };
}

/**
 * One render of a tree, which can be asked for its document, its fragments, or both. Once it has been
 * asked for a fragment, no loader runs twice.
 */
export class OpenPage {
  readonly #render: Render;
  readonly #root: Node;
  readonly #layout: Layout | undefined;
  #search: FragmentFinder | undefined;
  readonly #targets = new Map<string, Node | undefined>();
  #lastRendered: Node;

  constructor(render: Render, root: Node, layout: Layout | undefined) {
    this.#render = render;
    this.#root = root;
    this.#layout = layout;
    this.#lastRendered = root;
  }

  get #finder(): FragmentFinder {
    const render = this.#render;
    this.#search ??= new FragmentFinder(render, [this.#root, ...readLayouts(render, this.#layout)]);
    return this.#search;
  }

  /** The assets as this render sees them. */
  get catalog(): Render['catalog'] {
    return this.#render.catalog;
  }

  /** `isSwapped` says that a script will put it into a page that is already open. */
  async document(isSwapped = false): Promise<string> {
    this.#lastRendered = standIn(this.#root, this.#render.scope);
    return renderPage(this.#render, this.#lastRendered, this.#layout, isSwapped);
  }

  async has(id: string): Promise<boolean> {
    if (!this.#targets.has(id)) this.#targets.set(id, await this.#finder.find(id));
    return this.#targets.get(id) !== undefined;
  }

  /** After `has` found nothing, the first failure of a branch that might have held the id. */
  get searchFailure(): FragmentFinder['failure'] {
    return this.#finder.failure;
  }

  /** Each is an id, a Renderable from outside the tree, or `undefined` for the root. Repeats are left out. */
  async fragments(wanted: readonly (string | Renderable | undefined)[]): Promise<NamedFragment[]> {
    const render = this.#render;
    const finder = this.#finder;
    render.unread.add(wanted);
    const targets = new Set<Node>();
    for (const one of wanted) {
      if (one === undefined) targets.add(this.#root);
      else if (isRenderable(one)) targets.add(read(one, render.scope) as Node);
      else if (typeof one !== 'string') throw invalid(this.#root, notRenderable('also', one));
      else targets.add(this.#targets.get(one) ?? (await finder.get(one)));
    }
    const rendered = await Promise.all([...targets].map((node) => renderFragment(render, node)));
    this.#lastRendered = rendered[0]?.[1] ?? this.#lastRendered;
    return rendered.map(([fragment, { id }]) => ({ ...fragment, id }));
  }

  /** The templates and partials of the nodes that the search for an id has seen. */
  templatesInSight(id: string): SeenTemplate[] {
    const { library, layouts } = this.#render;
    const target = this.#targets.get(id);
    const path = target && lineageOf(target);
    const nodes = new Set([this.#root, ...layouts, ...(path ?? [])]);
    for (const { children } of nodes) for (const child of children) nodes.add(child);
    return [...nodes].flatMap((node) => {
      if (typeof node.template !== 'string') return [];
      const own = lineageOf(node);
      const lineage = [...layouts.slice(layouts.indexOf(own[0] as Node) + 1), ...own];
      const mayPrintTarget = path ? path.includes(node) : own[0] === this.#root;
      const templates = library.tryCompiled(node.template, library.start)?.templates ?? [];
      return [...templates].map((template) => ({ template, node, lineage, mayPrintTarget }));
    });
  }

  /** The tree of the document or the first fragment, whichever was rendered last. */
  outline(): Outline {
    return outlineOf(this.#lastRendered);
  }

  close(): void {
    this.#search?.end();
  }
}
