import { kindOf } from '../../errors.js';
import type { Place } from '../../html/context/place.js';
import { callNow } from '../aggregate.js';
import { Collection } from '../collect.js';
import type { Step } from '../guards/index.js';
import { htmlOf, show, standIn } from '../guards/stand-in.js';
import type { Node } from '../node.js';
import { type Fill, settleFills, slotPlaces } from '../slots.js';
import type { CacheOptions } from '../types.js';
import type { Entry } from './entry.js';
import { nonceMarker, swapNonce } from './nonce.js';
import { Recording } from './recording.js';

const mapValues = (
  record: Record<string, string>,
  change: (value: string) => string,
): Record<string, string> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

function keyOf(node: Node, options: CacheOptions): string {
  const { source, scope, render } = node;
  const key =
    typeof options.key === 'function'
      ? callNow(node, 'cache.key', options.key, [scope.context])
      : options.key;
  if (typeof key !== 'string') {
    throw node.invalid({ member: 'cache.key', message: `must give a string, not ${kindOf(key)}` });
  }
  return render.cache.keyFor([source.template, node.id, scope.nonce !== undefined, key]);
}

/** Whether an entry was made from today's files, and for slots like this page's. */
function fits(node: Node, entry: Entry): boolean {
  const { library, catalog } = node.render;
  try {
    // Throws if one of its scripts or styles is gone.
    new Collection().add(nodeOf(node, entry));
    return (
      entry.sources.every(([name, hash]) => library.template(name).hash === hash) &&
      entry.assets.every(([name, url]) => catalog.url(name) === url) &&
      entry.fills.every(({ name, html }) =>
        slotPlaces(node.render, name).every(({ key }) => key in html),
      )
    );
  } catch {
    return false; // One of its files is gone or broken, which rendering will report if it matters.
  }
}

async function make(
  node: Node,
  next: Step,
  key: string,
  { ttl, tags = [] }: CacheOptions,
): Promise<Entry> {
  const { cache } = node.render;
  let top = node.scope;
  while (top.parent) top = top.parent;
  const real = top.nonce;
  const scope = node.scope.child(real && nonceMarker());
  const recording = new Recording(key, node.scope.recording);
  scope.recording = recording;
  const versions = await Promise.all(tags.map((tag) => cache.versionOf(tag)));
  for (const [index, version] of versions.entries()) {
    if (version === undefined) recording.spoil();
    else recording.tags.set(tags[index] as string, version);
  }

  const inner = standIn(node, scope);
  await next(inner);
  // The real nonce may also have reached a loader by another way.
  const hide = (html: string): string => swapNonce(html, real, scope.nonce);
  const html = hide(htmlOf(inner));
  const fills = settleFills(inner).map(({ name, settled = {} }) => ({
    name,
    html: mapValues(settled, hide),
  }));
  const { declared, title, breadcrumbs, templates, ids } = new Collection().add(inner);
  const entry: Entry = {
    format: 1,
    html,
    title,
    ...JSON.parse(JSON.stringify({ ...declared, breadcrumbs })),
    templates: [...templates],
    ids,
    fills,
    nonce: scope.nonce,
    expires: Math.min(recording.expires, Date.now() + ttl),
    sources: [...recording.sources],
    assets: [...recording.assets],
    tags: [...recording.tags],
  };
  await cache.write(key, entry);
  return entry;
}

/** A node that contributes what an entry holds. */
function nodeOf(node: Node, entry: Entry): Node {
  const { scripts, styles, title } = entry;
  const reveal = (html: string): string => swapNonce(html, entry.nonce, node.scope.nonce);
  const fills = entry.fills.map(({ name, html }): Fill => {
    const render = (place: Place): string => {
      if (place.isText && html.text !== undefined) return reveal(html.text);
      const reason = `Its cached fill "${name}" cannot be escaped ${place.description}. Put that slot in the layout's own template.`;
      throw node.error('UNKNOWN_PLACE', reason);
    };
    return { name, render, settled: mapValues(html, reveal) };
  });
  const shown = standIn(node, node.scope, { name: node.source.name, scripts, styles });
  const breadcrumbs = entry.breadcrumbs.map((crumb) => ({ ...crumb }));
  Object.assign(shown.more, { html: reveal(entry.html), title, breadcrumbs, fills, cached: entry });
  if (fills.length > 0) node.render.hasFills = true;
  return shown;
}

async function entryFor(node: Node, next: Step): Promise<Entry> {
  const options = node.source.cache as CacheOptions;
  const { scope } = node;
  const { cache } = node.render;
  const key = keyOf(node, options);
  if (scope.recording?.isInside(key)) {
    throw node.invalid({
      member: 'cache.key',
      message: "is also an ancestor's; give each its own",
    });
  }

  for (let flight = cache.flights.get(key); flight; flight = cache.flights.get(key)) {
    const entry = await scope.race(flight);
    // Another process may have invalidated a tag since that load began.
    if (entry && fits(node, entry) && !(await cache.isOutdated(entry))) return entry;
  }

  const lookUp = async (): Promise<Entry> => {
    const stored = await cache.read(key);
    return stored && fits(node, stored) ? stored : make(node, next, key, options);
  };
  const loading = scope.race(lookUp());
  // Those who join share a failure, but not this render's cancellation.
  cache.share(
    key,
    loading.catch((error) => (scope.failure ? undefined : Promise.reject(error))),
  );
  return loading;
}

/** Whether the cache shows that an id is not below a node, so that a search need not load it. */
export async function isKnownToLack(node: Node, id: string): Promise<boolean> {
  for (const holder of node.render.skipsCache ? [] : node.lineage) {
    const options = holder.source.cache;
    const entry = options && (await node.render.cache.read(keyOf(holder, options)));
    if (entry) return !entry.ids.includes(id);
  }
  return false;
}

export async function withCache(node: Node, next: Step): Promise<void> {
  const entry = await entryFor(node, next);
  node.scope.recording?.useEntry(entry);
  show(node, nodeOf(node, entry));
}
