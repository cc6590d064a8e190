import type { LoadContext, Locals, Renderable } from '../../index.js';
import { languageFor, wordFor } from '../../support/words/index.js';
import { type Content, withContent } from '../content.js';

type Nav = ReadonlyArray<{ text: string; href: string }>;

export interface ShellOptions {
  brand: string;
  /** Where the brand leads. Default: the first link, or `/`. */
  home?: string;
  nav?: Nav | ((context: LoadContext) => Nav | PromiseLike<Nav>);
  /** At the end of the bar, such as the user's name and a button to log out. */
  actions?: Content;
  /** The page's language. Default: `locals.locale` if there are words for it, or else `en`. */
  lang?: string;
  /** Small print below every page. */
  footer?: string;
}

/** The style sheet says this, unless the page gives it other words. */
const STALE = 'This part could not be updated. Check your connection.';

/**
 * The layout. It marks the link for `locals.path` as current, and shows the messages in `locals.flash`.
 *
 * @example
 * Shell({ brand: 'Shop', home: '/admin', actions: Button({ text: 'Log out', action: '/logout' }) });
 */
export function Shell({ brand, home, nav = [], actions, lang, footer }: ShellOptions): Renderable {
  function shellData(all: Nav, locals: Locals): object {
    const path = `${locals.path}/`;
    const [current] = all
      .filter(({ href }) => path.startsWith(`${href}/`))
      .sort((a, b) => b.href.length - a.href.length);
    const staleNotice = wordFor(locals, STALE);
    return {
      brand,
      home: home ?? all[0]?.href ?? '/',
      lang: lang ?? languageFor(locals),
      footer,
      staleNotice: staleNotice === STALE ? undefined : staleNotice,
      links: all.map((link) => ({ ...link, isCurrent: link === current })),
      messages: locals.flash ?? [],
    };
  }
  const shell: Renderable = {
    name: 'Shell',
    template: 'admin/shell',
    scripts: ['renderables/client.js', 'admin/theme.js'],
    styles: ['admin/bootstrap.css', 'admin/admin.css'],
    data:
      typeof nav === 'function'
        ? async (context: LoadContext) => shellData(await nav(context), context.locals)
        : ({ locals }: LoadContext) => shellData(nav, locals),
  };
  // Without actions it aggregates by name, for those who add children of their own.
  return actions === undefined ? shell : withContent(actions, shell);
}
