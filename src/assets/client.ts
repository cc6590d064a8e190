import { jsonValue } from '../html/escape/script.js';
import type { Catalog } from './catalog.js';
import { attribute } from './tags.js';
import type { Script, Style } from './types.js';

// The server's half of what scripts/client/client.js reads.

export const CLIENT = 'renderables/client.js';

export const isClient = (script: string | Script): boolean =>
  (typeof script === 'string' ? script : script.src) === CLIENT;

/** An inert list of what some HTML needs. With `region`, the template before it replaces that region. */
export function assetList(
  { scripts, styles }: { scripts: Script[]; styles: Style[] },
  region?: number,
): string {
  if (region === undefined && scripts.length + styles.length === 0) return '';
  return `<script type="application/json" data-renderables>${jsonValue({ region, scripts, styles })}</script>`;
}

/** Comments are the only markers that may stand anywhere, even between the rows of a table. */
export const markRegion = (region: number, html: string): string =>
  `<!--renderables:${region}-->${html}<!--/renderables:${region}-->`;

/** Starts the client in a streamed page at once, since a deferred script would wait for the end. */
export function clientTag(catalog: Catalog, nonce: string | undefined): string {
  if (nonce === undefined && catalog.isConfigured) {
    return `<script data-stream${attribute('src', catalog.url(CLIENT))}></script>`;
  }
  return `<script data-stream${attribute('nonce', nonce)}>${catalog.inlineClient()}</script>`;
}
