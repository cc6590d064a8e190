import { Button, type Content, Page, Shell } from '../../admin/index.js';
import { createFlash, type FlashMessage } from '../../forms/index.js';
import { redirect, respond } from '../../http/index.js';
import type { Renderable } from '../../index.js';
import { can } from '../access.js';
import type { Resource } from '../model/resource.js';
import { listPath } from '../paths.js';
import { shortened } from '../read/titles.js';
import type { Site, Visit } from '../visit.js';

/** Every process must read what another left, and the messages are only ever shown as text: so the key is no secret. */
const flash = createFlash({ name: 'admin-flash', secret: 'renderables/resources' });

export const homePath = ({ base }: Pick<Site, 'base'>): string => `${base}/`;

export function Layout(
  site: Pick<Site, 'base' | 'brand'>,
  nav: { text: string; href: string }[] = [],
  actions?: Content,
): Renderable {
  const shell = Shell({ brand: site.brand, home: homePath(site), nav, actions });
  return { ...shell, styles: [...(shell.styles ?? []), 'resources/resources.css'] };
}

async function listable(visit: Visit): Promise<Resource[]> {
  const all = [...visit.site.resources.values()].filter(({ hasPages }) => hasPages);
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
    ? await listable(visit).catch((error) => (status >= 500 ? [] : Promise.reject(error)))
    : [];
  const nav = resources.map((resource) => ({
    text: resource.label,
    href: listPath(visit, resource),
  }));
  if (nav.length > 0) nav.unshift({ text: site.say('Overview'), href: homePath(site) });
  const { messages, headers } = flash.take(request);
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

/** Goes to another page, and says there what happened. */
export const goTo = (
  { request }: Visit,
  path: string,
  text: string,
  kind: FlashMessage['kind'] = 'success',
): Response =>
  redirect(request, path, { headers: flash.set({ text: shortened(text, 400), kind }) });

export async function HomePage(visit: Visit): Promise<Renderable> {
  const { site, user, request } = visit;
  const index = async (): Promise<Renderable> => {
    const entries = (await listable(visit)).map(async (resource) => ({
      label: resource.label,
      href: listPath(visit, resource),
      canCreate: await can(visit, resource, 'create'),
    }));
    return { template: 'resources/index', data: { entries: await Promise.all(entries) } };
  };
  return Page({
    title: site.say('Overview'),
    content: await (site.options.home?.({ user, request }) ?? index()),
  });
}

/** A form's fields as a flat list, without its own hidden ones. */
function typedIn(values: unknown, path = ''): { name: string; text: string }[] {
  if (typeof values === 'string') return values === '' ? [] : [{ name: path, text: values }];
  return Object.entries(values ?? {})
    .filter(([name]) => !/^_|passw|secret|token/i.test(name))
    .flatMap(([name, member]) => typedIn(member, path ? `${path}.${name}` : name));
}

export function ProblemPage({ site, typed }: Visit, status: number, message: string): Renderable {
  const { say } = site;
  const titles: Record<number, string> = {
    403: say('No access'),
    404: say('Not found'),
    503: say('Try again shortly'),
  };
  const data = { message, home: homePath(site), typed: typedIn(typed) };
  return Page({
    title: titles[status] ?? say('That did not work'),
    content: { template: 'resources/problem', data },
  });
}
