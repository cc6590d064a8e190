// What every page shares: the layout, the menu, breadcrumbs and flash messages.
import { Button, type Content, Shell } from '../../admin/index.js';
import { createFlash } from '../../forms/index.js';
import { redirect, respond } from '../../http/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import { truncate } from '../../values/text.js';
import type { Outcome } from '../changes/once.js';
import type { Site, Visit } from '../context.js';
import { callHook } from '../hooks.js';
import type { Resource } from '../model/resource.js';
import { homePath, listPath, listQuery } from '../paths.js';
import { can } from '../read/access.js';
import { loadDeferred } from '../read/gate.js';
import type { Row } from '../row.js';

export const isSecure = ({ url, request }: Visit): boolean =>
  url.protocol === 'https:' || /^https/.test(request.headers.get('x-forwarded-proto') ?? '');

/** Every process must read what another left, and the messages are only ever shown as text: so the key is no secret. */
const flashFor = (visit: Visit) =>
  createFlash({
    name: 'admin-flash',
    secret: 'renderables/resources',
    path: visit.site.base || '/',
    secure: isSecure(visit),
  });

export function Layout(
  site: Pick<Site, 'base' | 'brand'>,
  nav: { text: string; href: string }[] = [],
  actions?: Content,
): Renderable {
  const shell = Shell({ brand: site.brand, home: homePath(site), nav, actions });
  return { ...shell, styles: [...(shell.styles ?? []), 'resources/resources.css'] };
}

export async function listable(visit: Visit): Promise<Resource[]> {
  const all = [...visit.resources.values()].filter(({ hasPages }) => hasPages);
  const verdicts = await Promise.all(all.map((resource) => can(visit, resource, 'list')));
  return all.filter((_resource, index) => verdicts[index]);
}

function Account({ site, user }: Visit): Content {
  const { name, username, email } = Object(user);
  const shown = [user, name, username, email].find((text) => typeof text === 'string');
  return [
    shown && { template: 'resources/user', data: { name: shown } },
    'login' in site.options.auth &&
      Button({ text: site.say('Log out'), action: `${site.base}/-/logout`, small: true }),
  ];
}

/** Answers with a page in its layout. A page about a failure must not fail on its navigation. */
export async function show(visit: Visit, page: Renderable, status = 200): Promise<Response> {
  const { site, request, url, user } = visit;
  const resources = user
    ? await listable(visit).catch((error) => (status >= 400 ? [] : Promise.reject(error)))
    : [];
  const nav = resources.map((it) => ({ text: it.label, href: listPath(visit, it) }));
  if (nav.length > 0) nav.unshift({ text: site.say('Overview'), href: homePath(site) });
  const { messages, headers } = flashFor(visit).take(request);
  return respond(site.engine, request, page, {
    status,
    headers,
    etag: false,
    layout:
      page.layout ??
      site.options.engine?.layout ??
      Layout(site, nav, user ? Account(visit) : undefined),
    locals: {
      path: url.pathname === site.base ? homePath(site) : url.pathname,
      flash: messages,
      user,
    },
  });
}

/** Goes to another page, and says there what happened. Two messages of this length fit a cookie in any script. */
export function goTo(visit: Visit, { path, messages }: Outcome): Response {
  const short = messages.map(({ text, kind }) => ({
    text: truncate(text.toWellFormed().replace(/[\0-\x1f]/g, ' '), 400),
    kind,
  }));
  return redirect(visit.request, path, { headers: flashFor(visit).set(...short) });
}

export const crumbsTo = async (
  visit: Visit,
  resource: Resource,
  ...rest: Breadcrumb[]
): Promise<Breadcrumb[]> => [
  {
    text: resource.label,
    href: (await can(visit, resource, 'list'))
      ? listPath(visit, resource) + listQuery(visit)
      : undefined,
  },
  ...rest,
];

export const Warning = (text: string): Renderable => ({
  template: 'resources/warning',
  data: { text },
});

/** Gives a standard page to the resource's own function in `pages`, if it has one. */
export async function customise(
  visit: Visit,
  resource: Resource,
  name: 'list' | 'view' | 'form',
  page: Renderable,
  row?: Row,
): Promise<Renderable> {
  const { pages } = resource.options;
  if (!pages?.[name]) return page;
  if (row) await loadDeferred(visit, resource, [row]);
  const { user, request } = visit;
  const context = name === 'list' ? { user, request } : { user, request, row: row?.data };
  const hook = `${resource.table.name}.pages.${name}`;
  return (await callHook(visit, hook, () => pages[name]?.(page, context as never))) ?? page;
}
