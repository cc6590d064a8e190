import { kindOf } from '../../errors.js';
import { nextTurn } from '../../support/promises.js';
import type { Cache } from '../cache/cache.js';
import type { Entry } from '../cache/entry.js';
import { isBase64 } from '../cache/nonce.js';
import { Recording } from '../cache/recording.js';
import { watchLocals } from '../cache/watch-locals.js';
import { callNow, type Pending, type Step } from '../stages/load.js';
import { standIn } from '../stages/read.js';
import { invalid, pathOf } from '../state/faults.js';
import { lineageOf, type Node } from '../state/node.js';
import type { Render } from '../state/render.js';
import { cacheOptionsOf, fits, makeEntry, nodeOf } from './cache-entry.js';
import { recordingScope } from './cache-scope.js';
import { seal, sealed } from './seal.js';

/** `keyed`, if given, gains the names of the locals that the key reads. */
function keyOf(cache: Cache, node: Node, keyed?: Set<string>): string {
  const { scope } = node;
  const { key: given } = cacheOptionsOf(node);
  const context = keyed ? scope.contextWith(watchLocals(scope.locals, keyed)) : scope.context;
  const key = typeof given === 'function' ? callNow(node, 'cache.key', given, [context]) : given;
  if (typeof key !== 'string')
    throw invalid(node, { member: 'cache.key', message: `must give a string, not ${kindOf(key)}` });
  return cache.keyFor([node.template, node.id, scope.nonce !== undefined, key]);
}

async function lookUp(
  render: Render,
  node: Node,
  next: Step,
  recording: Recording,
  keyed?: Set<string>,
): Promise<Entry | undefined> {
  const cache = render.cache as Cache;
  const stored = await cache.read(recording.key);
  if (stored && fits(render, stored)) return stored;

  const used = keyed && new Set<string>();
  const { scope, end } = recordingScope(cache, node.scope, recording, used);
  try {
    const entry = await scope.race(makeEntry(render, standIn(node, scope), next));
    await cache.write(recording.key, entry);
    if (used) reportUnkeyed(render, node, used, keyed);
    return entry;
  } catch (error) {
    if (scope.failure) return undefined;
    scope.abort(error);
    // Its render has timed out, and would not hear of this.
    if (node.scope.failure) render.settings.logger.error(error);
    throw error;
  } finally {
    end();
  }
}

function reportUnkeyed(render: Render, node: Node, used: Set<string>, keyed: Set<string>): void {
  // Reading them here tells a cached ancestor, too.
  const { locals, nonce } = node.scope;
  const values = [...used]
    .filter((name) => !keyed.has(name))
    .map((name) => [name, locals[name]] as const);
  const varying = values.filter(([, value]) => value !== undefined && value !== nonce);
  render.settings.onUnkeyedLocals?.(pathOf(node), Object.fromEntries(varying));
}

/** Waits for a look-up, and lets the one around this node know that it does. */
async function waitFor<T>({ scope }: Node, recording: Recording, work: Promise<T>): Promise<T> {
  scope.recording?.waitsFor.add(recording);
  try {
    return await scope.race(work);
  } finally {
    if (!scope.failure) scope.recording?.waitsFor.delete(recording);
  }
}

async function entryFor(render: Render, cache: Cache, node: Node, next: Step): Promise<Entry> {
  const outer = node.scope.recording;
  const keyed = render.settings.onUnkeyedLocals && new Set<string>();
  const key = keyOf(cache, node, keyed);
  if (outer?.isInside(key)) {
    const message = "is also an ancestor's; give each its own";
    throw invalid(node, { member: 'cache.key', message });
  }

  let flight = cache.flights.get(key);
  while (flight && !(outer && flight.recording.needs(outer))) {
    const entry = await waitFor(node, flight.recording, flight.entry);
    // Another process may have invalidated a tag since that load began.
    if (entry && fits(render, entry) && !(await cache.isOutdated(entry))) return entry;
    // Renders that began together are often cancelled together, and should not each take over first.
    if (!entry) await nextTurn();
    node.scope.throwIfAborted();
    flight = cache.flights.get(key);
  }

  const recording = new Recording(key, outer);
  const loading = lookUp(render, node, next, recording, keyed);
  if (!flight) cache.share(recording, loading);
  // It gives nothing only if this render was cancelled, and then the wait has already failed.
  return (await waitFor(node, recording, loading)) as Entry;
}

export function withCache(render: Render, node: Node, next: Step): Pending {
  const { cache } = render;
  const { nonce } = node.scope;
  if (cache === undefined || (nonce !== undefined && !isBase64(nonce)))
    return sealed(render, node, next);
  render.unread.add(node.source);
  return entryFor(render, cache, node, next).then((entry) => {
    node.scope.recording?.useEntry(entry);
    return seal(render, node, nodeOf(render, node, entry));
  });
}

/** Whether the cache shows that an id is not below a node, so that a search need not load it. */
export async function isKnownToLack({ cache }: Render, node: Node, id: string): Promise<boolean> {
  for (const holder of lineageOf(node)) {
    const entry = cache && holder.guards?.cache && (await cache.read(keyOf(cache, holder)));
    if (entry) return !entry.ids.includes(id);
  }
  return false;
}
