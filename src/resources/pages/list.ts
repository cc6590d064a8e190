import { Button, DataTable, Page } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Visit } from '../context.js';
import type { Resource } from '../model/resource.js';
import { listPath } from '../paths.js';
import { can } from '../read/access.js';
import { customise, Warning } from './frame.js';
import { listTable } from './table.js';

/** On a phone the filters are folded away, until one is set or this is ticked. */
function FilterSwitch({ url }: Visit, keys: string[]): Renderable {
  const isOn = keys.some((key) =>
    ['', '.from', '.to', '.q'].some((end) => url.searchParams.get(key + end)),
  );
  return { template: 'resources/filter-switch', data: { isOn } };
}

export async function ListPage(visit: Visit, resource: Resource): Promise<Renderable> {
  const { say } = visit.site;
  const { isView, can: abilities, limitations = [] } = resource.table;
  const href = `${listPath(visit, resource)}/new`;
  const table = await listTable(visit, resource);
  const filterKeys = table.filters?.map(({ key }) => key) ?? [];
  const isReadOnly =
    resource.key.length === 0 || isView || !Object.values(abilities).includes(true);
  const reason = limitations.join('; ');
  const page = Page({
    title: resource.label,
    subtitle: isReadOnly ? say('Read-only') : undefined,
    actions: [
      filterKeys.length > 0 && FilterSwitch(visit, filterKeys),
      (await can(visit, resource, 'create')) && Button({ text: say('Add'), href, tone: 'primary' }),
    ],
    content: [
      reason &&
        Warning(
          say('Parts of this table do not work here. The database says: {reason}', { reason }),
        ),
      DataTable(table),
    ],
  });
  return customise(visit, resource, 'list', page);
}
