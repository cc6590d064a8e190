import { Button, DataTable, Page } from '../../admin/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import { can } from '../access.js';
import type { Resource } from '../model/resource.js';
import { listPath } from '../paths.js';
import type { Visit } from '../visit.js';
import { listTable } from './table.js';

export const crumbsTo = async (
  visit: Visit,
  resource: Resource,
  ...rest: Breadcrumb[]
): Promise<Breadcrumb[]> => [
  {
    text: resource.label,
    href: (await can(visit, resource, 'list')) ? listPath(visit, resource) : undefined,
  },
  ...rest,
];

export async function ListPage(visit: Visit, resource: Resource): Promise<Renderable> {
  const { site, user, request } = visit;
  const href = `${listPath(visit, resource)}/new`;
  const page = Page({
    title: resource.label,
    subtitle: resource.key.length === 0 ? site.say('Read-only') : undefined,
    actions:
      (await can(visit, resource, 'create')) &&
      Button({ text: site.say('Add'), href, tone: 'primary' }),
    content: DataTable(await listTable(visit, resource)),
  });
  return resource.options.pages?.list?.(page, { user, request }) ?? page;
}
