import { Button, DataTable, Page } from '../../admin/index.js';
import type { Breadcrumb, Renderable } from '../../index.js';
import { can } from '../access.js';
import type { Resource } from '../model/resource.js';
import { listPath, listQuery } from '../paths.js';
import type { Visit } from '../visit.js';
import { listTable } from './table.js';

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

/** On a phone the filters are folded away, until one is set or this is ticked. */
function FilterSwitch({ url }: Visit, keys: string[]): Renderable {
  const isOn = keys.some((key) =>
    ['', '.from', '.to', '.q'].some((end) => url.searchParams.get(key + end)),
  );
  return { template: 'resources/filter-switch', data: { isOn } };
}

export async function ListPage(visit: Visit, resource: Resource): Promise<Renderable> {
  const { site, user, request } = visit;
  const href = `${listPath(visit, resource)}/new`;
  const table = await listTable(visit, resource);
  const filterKeys = table.filters?.map(({ key }) => key) ?? [];
  const page = Page({
    title: resource.label,
    subtitle: resource.key.length === 0 ? site.say('Read-only') : undefined,
    actions: [
      filterKeys.length > 0 && FilterSwitch(visit, filterKeys),
      (await can(visit, resource, 'create')) &&
        Button({ text: site.say('Add'), href, tone: 'primary' }),
    ],
    content: DataTable(table),
  });
  return resource.options.pages?.list?.(page, { user, request }) ?? page;
}
