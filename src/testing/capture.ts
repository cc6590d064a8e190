import { FragmentFinder } from '../compose/fragments.js';
import type { Node } from '../compose/node.js';
import { renderPage } from '../compose/page.js';
import type { Renderable } from '../compose/types.js';
import type { Workspace } from '../engine/workspace.js';
import { extend } from '../runtime/copy.js';
import { format, maskText } from './format.js';
import { outline } from './outline.js';
import type { SnapshotOptions } from './snapshot.js';

const FIXED_LOCALS = { locale: 'en-US', timeZone: 'UTC', now: new Date('2026-01-15T12:00:00Z') };
const FIXED_NONCE = 'nonce';

/** A Date that a template prints bare is in the machine's time zone. */
const inUtc = (text: string): string =>
  text.replace(/\w{3} \w{3} \d\d \d{4} [\d:]{8} GMT[+-]\d{4} \([^)]*\)/g, (date) =>
    new Date(date).toUTCString(),
  );

interface Captured {
  html: string;
  tree: Node;
}

/** Renders with the clock, the locale and the nonce fixed, and past the cache. */
export function capture(
  workspace: Workspace,
  source: Renderable,
  options: SnapshotOptions,
): Promise<Captured> {
  const locals = extend(options.locals ?? {});
  for (const [name, value] of Object.entries(FIXED_LOCALS))
    locals[name] ??= workspace.options.locals?.[name] ?? value;
  for (const name of Object.keys(locals))
    if (options.nonce && locals[name] === options.nonce) locals[name] = FIXED_NONCE;

  return workspace.run(source, { ...options, locals, nonce: FIXED_NONCE }, async (root) => {
    root.render.skipsCache = true;
    const layout = workspace.layoutFor(source, options);
    if (options.id === undefined) return { html: await renderPage(root, layout), tree: root };
    const finder = new FragmentFinder(root, layout);
    const [rendered] = await finder.render([await finder.get(options.id)]);
    return { html: rendered?.fragment.html as string, tree: rendered?.node as Node };
  });
}

export function snapshotOf({ html, tree }: Captured, options: SnapshotOptions): string {
  const { catalog } = tree.render;
  const masks = [options.mask ?? []].flat();
  const text = format(html, options.selector, masks, (part) => inUtc(catalog.withoutHashes(part)));
  if (!options.outline) return `${text}\n`;
  return `<!--\n${maskText(outline(tree), masks).replaceAll('-->', '--&gt;')}\n-->\n${text}\n`;
}

export async function takeSnapshot(
  workspace: Workspace,
  source: Renderable,
  options: SnapshotOptions,
): Promise<string> {
  return snapshotOf(await capture(workspace, source, options), options);
}
