import { FragmentFinder } from '../compose/fragments.js';
import { Node } from '../compose/node.js';
import { renderPage } from '../compose/page.js';
import type { Layout } from '../compose/types.js';
import { isRenderable, notRenderable } from '../compose/validate.js';
import { bodyId, companions, hasFrame, type Part, swapBody, withFrame } from './swaps.js';
import type { Swap } from './target.js';
import type { RespondOptions } from './types.js';

const TURBO_ACTION = 'data-turbo-action';

/** Whether the text is in a template, or a partial of one, of a node that is known so far. */
function templatesMention(root: Node, target: Node, text: string): boolean {
  const { library } = root;
  const nodes = new Set([root, ...root.render.layouts, ...target.lineage]);
  const names = new Set<string>();
  for (const { source, children } of nodes) {
    if (typeof source.template === 'string') names.add(source.template);
    for (const child of children) nodes.add(child);
  }
  return [...names].some((name) =>
    [...(library.link(name, library.start)?.templates ?? [])].some(({ source }) =>
      source.includes(text),
    ),
  );
}

/** The body for a script that will swap it into the open page. */
export async function swappedBody(
  root: Node,
  layout: Layout | undefined,
  { client, id, wants }: Swap,
  also: RespondOptions['also'] = [],
): Promise<string> {
  const finder = new FragmentFinder(root, layout);
  const page = async (): Promise<string> => renderPage(root, layout, true);

  async function partsOf(...first: Node[]): Promise<Part[]> {
    const nodes = new Set(first);
    for (const other of also) {
      if (typeof other === 'string') nodes.add(await finder.get(other));
      else if (isRenderable(other))
        nodes.add(new Node(other, undefined, 1, root.render, root.scope));
      else throw root.invalid(notRenderable('also', other));
    }
    const rendered = await finder.fragmentsOf([...nodes]);
    return rendered.map(({ node, fragment }) => ({ ...fragment, id: node.id }));
  }

  async function pageWithOthers(html: string): Promise<string> {
    return html + companions(client, await partsOf());
  }

  async function body(): Promise<string> {
    if (wants === 'page' && client !== 'turbo') return pageWithOthers(await page());

    const target = id === undefined ? undefined : await finder.find(id);
    // A failed branch may hide the node. But htmx also targets plain elements, which a widget's failure must not break.
    const { failure } = finder;
    const isHidden = !target && failure && (client === 'fetch' || Number(failure.status) < 500);
    if (wants === 'boost' && !target) {
      // htmx 2 says neither that its target is the body, nor that it will select from the answer.
      const html = await page();
      if (bodyId(html) === id) return html;
      if (html.includes('hx-select')) return pageWithOthers(html);
    }
    if (isHidden) throw failure;

    const [main, ...others] = (await partsOf(target ?? root)) as [Part, ...Part[]];
    // Turbo reads the head if the frame is missing, and makes it the page's if the frame has an
    // action. Its request does not tell of an action, and any template may add to the head.
    const needsPage =
      client === 'turbo' &&
      (wants === 'page' ||
        !(target || hasFrame(main.html, id)) ||
        main.html.includes(TURBO_ACTION) ||
        templatesMention(root, target ?? root, TURBO_ACTION));
    return needsPage
      ? withFrame(await page(), id, main, others)
      : swapBody(client, id, main, others);
  }

  const html = await body();
  finder.endSearch();
  return html;
}
