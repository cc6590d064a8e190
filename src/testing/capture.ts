import type { Catalog } from '../assets/catalog.js';
import type { Outline } from '../compose/open-page.js';
import type { Renderable } from '../compose/types.js';
import type { FullEngine } from '../engine/types.js';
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
  tree: Outline;
  catalog: Catalog;
}

/** Renders with the clock, the locale and the nonce fixed, and past the cache. */
export function capture(
  engine: FullEngine,
  source: Renderable,
  options: SnapshotOptions,
): Promise<Captured> {
  const locals = extend(options.locals ?? {});
  for (const [name, value] of Object.entries(FIXED_LOCALS))
    locals[name] ??= engine.options.locals?.[name] ?? value;
  for (const name of Object.keys(locals))
    if (options.nonce && locals[name] === options.nonce) locals[name] = FIXED_NONCE;

  const fixed = { ...options, locals, nonce: FIXED_NONCE, skipsCache: true };
  return engine.open(source, fixed, async (page) => {
    const { id } = options;
    const html = id === undefined ? await page.document() : (await page.fragments([id]))[0]?.html;
    return { html: html as string, tree: page.outline(), catalog: page.catalog };
  });
}

export function snapshotOf({ html, tree, catalog }: Captured, options: SnapshotOptions): string {
  const masks = [options.mask ?? []].flat();
  const text = format(html, options.selector, masks, (part) => inUtc(catalog.withoutHashes(part)));
  if (!options.outline) return `${text}\n`;
  return `<!--\n${maskText(outline(tree), masks).replaceAll('-->', '--&gt;')}\n-->\n${text}\n`;
}

export async function takeSnapshot(
  engine: FullEngine,
  source: Renderable,
  options: SnapshotOptions,
): Promise<string> {
  return snapshotOf(await capture(engine, source, options), options);
}
