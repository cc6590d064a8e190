import type { EngineOptions, Renderable } from '../index.js';
import { packageFolder } from '../package-file.js';

/**
 * Adds the kit's templates, scripts and styles to an engine's options. Your own folders come first,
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
    layout: options.layout ?? Shell({ brand: 'Admin' }),
    views: [options.views ?? [], packageFolder('views/admin', 'admin')].flat(),
    assets: { ...options.assets, dirs: [options.assets?.dirs ?? [], assets].flat() },
  };
}

export interface ShellOptions {
  brand: string;
  nav?: ReadonlyArray<{ text: string; href: string }>;
  /** The page's language. Default: `en`. */
  lang?: string;
  /** Small print below every page. */
  footer?: string;
}

/** The layout. It marks the link for `locals.path` as current, and shows the messages in `locals.flash`. */
export function Shell({ brand, nav = [], lang = 'en', footer }: ShellOptions): Renderable {
  return {
    name: 'Shell',
    template: 'admin/shell',
    scripts: ['renderables/client.js', 'admin/theme.js'],
    styles: ['admin/bootstrap.css', 'admin/admin.css'],
    data({ locals }) {
      const path = `${locals.path}/`;
      const [current] = nav
        .filter(({ href }) => path.startsWith(`${href}/`))
        .sort((a, b) => b.href.length - a.href.length);
      const links = nav.map((link) => ({ ...link, isCurrent: link === current }));
      return { brand, lang, footer, links, messages: locals.flash ?? [] };
    },
  };
}
