import { inWords, type PlaceSummary } from '../../runtime/place-summary.js';
import type { Cache } from '../cache/cache.js';
import type { Entry } from '../cache/entry.js';
import { swapNonce } from '../cache/nonce.js';
import type { Recording } from '../cache/recording.js';
import { Collection, templatesOf } from '../stages/collect.js';
import type { Step } from '../stages/load.js';
import { htmlOf } from '../stages/print.js';
import { read } from '../stages/read.js';
import { faultAt } from '../state/faults.js';
import type { Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import type { CacheOptions } from '../types.js';

const mapValues = (
  record: Record<string, string>,
  change: (value: string) => string,
): Record<string, string> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

export const cacheOptionsOf = ({ guards }: Node): CacheOptions => guards?.cache as CacheOptions;

/** Composes a stand-in whose scope has a recording, and gives all that it contributes. */
export async function makeEntry(render: Render, inner: Node, next: Step): Promise<Entry> {
  const { scope } = inner;
  const recording = scope.recording as Recording;
  const { ttl, tags = [] } = cacheOptionsOf(inner);
  const { tags: versions } = render.cache as Cache;
  for (const [index, version] of (
    await Promise.all(tags.map((tag) => versions.versionOf(tag)))
  ).entries()) {
    if (version === undefined) recording.spoil();
    else recording.tags.set(tags[index] as string, version);
  }

  await render.throttle.turn(inner.depth, undefined);
  scope.throwIfAborted();
  await next(render, inner);
  // The real nonce may also have reached a loader by another way.
  const hide = (html: string): string => swapNonce(html, render.scope.nonce, scope.nonce);
  const html = hide(htmlOf(render, inner));
  const fills = render.slots?.settle(inner, true) ?? [];
  const { declared, title, breadcrumbs, ids } = new Collection(render.catalog).add(inner);
  return {
    format: 1,
    html,
    title,
    ...JSON.parse(JSON.stringify({ ...declared, breadcrumbs })),
    templates: [...templatesOf(inner)],
    ids: [...(ids?.keys() ?? [])],
    fills: fills.map((fill) => ({ name: fill.name, html: mapValues(fill.html, hide) })),
    nonce: scope.nonce,
    expires: Math.min(recording.expires, Date.now() + ttl),
    sources: [...recording.sources],
    assets: [...recording.assets],
    tags: [...recording.tags],
  };
}

/** Whether an entry was made from today's files, and for slots like this page's. */
export function fits(render: Render, entry: Entry): boolean {
  const { library, catalog } = render;
  try {
    for (const script of entry.scripts ?? [])
      catalog.url(typeof script === 'string' ? script : script.src);
    for (const style of entry.styles ?? [])
      catalog.url(typeof style === 'string' ? style : style.href);
    return (
      entry.sources.every(([name, hash]) => library.template(name).hash === hash) &&
      entry.assets.every(([name, url]) => catalog.url(name) === url) &&
      entry.fills.every(({ name, html }) => render.slotPlaces(name).every(({ key }) => key in html))
    );
  } catch {
    return false; // One of its files is gone or broken, which rendering will report if it matters.
  }
}

/** A node that contributes what an entry holds. */
export function nodeOf(render: Render, node: Node, entry: Entry): Node {
  const { scripts, styles, title } = entry;
  const reveal = (html: string): string => swapNonce(html, entry.nonce, node.scope.nonce);
  const source = { name: node.name, id: node.id, scripts, styles };
  const shown = read(source, node.scope, node.parent, node.index) as Node;
  shown.role = { kind: 'cached', entry };
  shown.html = reveal(entry.html);
  shown.head = {
    title: title ?? undefined,
    breadcrumbs: entry.breadcrumbs.map((crumb) => ({ ...crumb })),
  };
  for (const { name, html } of entry.fills) {
    const run = (place: PlaceSummary): string => {
      if (place.isText && html.text !== undefined) return reveal(html.text);
      const reason = `Its cached fill "${name}" cannot be escaped ${inWords(place.descriptions)}. Put that slot in the layout's own template.`;
      throw faultAt(node, 'UNKNOWN_PLACE', reason);
    };
    const fill = render.useSlots().send(shown, name, run, false);
    Object.assign(fill?.html ?? {}, mapValues(html, reveal));
  }
  return shown;
}
