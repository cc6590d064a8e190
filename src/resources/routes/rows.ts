import { can, demand } from '../access.js';
import type { Resource } from '../model/resource.js';
import type { Permission } from '../options.js';
import { homePath } from '../pages/frame.js';
import { carried, listPath, listQuery, rowPath } from '../paths.js';
import { findRow } from '../read/select.js';
import { notFound } from '../refusal.js';
import type { Row, Visit } from '../visit.js';

/** A row that the user may do something to. Someone without the right does not learn whether it exists. */
export async function permittedRow(
  visit: Visit,
  resource: Resource,
  key: string,
  action: Permission,
): Promise<Row> {
  const row = await findRow(visit, resource, key);
  await demand(visit, resource, action, row);
  if (!row) throw notFound(visit);
  return row;
}

/** The nearest page that the user may see: the row's, its list, or the first. */
export async function pathBack(visit: Visit, resource: Resource, row?: Row): Promise<string> {
  if (row && (await can(visit, resource, 'view', row)))
    return rowPath(visit, resource, row) + carried(visit);
  return (await can(visit, resource, 'list'))
    ? listPath(visit, resource) + listQuery(visit)
    : homePath(visit.site);
}
