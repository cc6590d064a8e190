import type { EngineOptions, HelperOptions, Locals } from '../index.js';
import { packageFolder } from '../support/package-file.js';
import { wordFor } from '../support/words/index.js';
import { components } from './components.js';
import { Shell } from './layout/shell.js';
// Unlike the next, this import stays in the declarations, where `check --types` reads the components.
import './components.js';

/** The engine's own helper of this name knows only `locals.words`, which keeps the kit's out of the core. */
const helpers = {
  wordFor: (english: unknown, { hash, data }: HelperOptions): string =>
    wordFor(data.locals as Locals, String(english ?? ''), hash),
};

/**
 * Adds the kit's components, templates, scripts and styles to an engine's options. Your own folders come first,
 * so a file such as `views/admin/badge.hbs` replaces the kit's.
 *
 * @example
 * const engine = createEngine(withAdmin({ views: 'views', layout: Shell({ brand: 'Shop' }) }));
 */
export function withAdmin(options: EngineOptions = {}): EngineOptions {
  const assets = [
    packageFolder('scripts/admin', 'admin'),
    packageFolder('styles/admin', 'admin'),
    packageFolder('dist/vendor', 'admin'),
  ];
  return {
    ...options,
    helpers: { ...helpers, ...options.helpers },
    components: { ...components, ...options.components },
    layout: options.layout ?? Shell({ brand: 'Admin' }),
    views: [options.views ?? [], packageFolder('views/admin', 'admin')].flat(),
    assets: { ...options.assets, dirs: [options.assets?.dirs ?? [], assets].flat() },
  };
}
