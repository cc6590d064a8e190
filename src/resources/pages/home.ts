import { Page } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Visit } from '../context.js';
import { callHook } from '../hooks.js';
import { listPath } from '../paths.js';
import { can } from '../read/access.js';
import { listable } from './frame.js';

async function Index(visit: Visit): Promise<Renderable> {
  const entries = (await listable(visit)).map(async (resource) => ({
    label: resource.label,
    href: listPath(visit, resource),
    canCreate: await can(visit, resource, 'create'),
  }));
  return { template: 'resources/index', data: { entries: await Promise.all(entries) } };
}

export async function HomePage(visit: Visit): Promise<Renderable> {
  const { site, user, request } = visit;
  const own = callHook(visit, 'home', () => site.options.home?.({ user, request }));
  return Page({ title: site.say('Overview'), content: await (own ?? Index(visit)) });
}
