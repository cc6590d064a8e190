import type { Outcome } from '../changes/once.js';
import type { Visit } from '../context.js';
import type { Resource } from '../model/resource.js';
import type { Permission } from '../options.js';
import { carried, homePath, listPath, listQuery, rowPath } from '../paths.js';
import { can, demand } from '../read/access.js';
import { findRow, selectKeys } from '../read/gate.js';
import { notFound, type Refusal, sharedKey } from '../refusal.js';
import type { Row } from '../row.js';

/** What a route's path named. Each is there if the path has a place for it. */
export interface Target {
  resource: Resource;
  key: string;
  action: string;
  /** The row that has the key, once the rights to it are checked. */
  row: Row;
}

export interface Route<Body = never> {
  method: 'GET' | 'POST';
  path: string;
  /** All are needed, and are checked before `handle` runs. `:action` is the action that the path names. */
  rights: Permission[];
  /** Reads the request's body. `sent` tells two posts of one form apart, and `token` is the form's. */
  read?(visit: Visit, target: Target): Promise<{ body: Body; sent: unknown; token?: unknown }>;
  handle(visit: Visit, target: Target, body: Body): Promise<Response | Outcome>;
  /** A page that gives the input back after a failure, if there can be one. */
  recover?(
    visit: Visit,
    target: Omit<Target, 'row'> & { row?: Row },
    refusal: Refusal,
  ): Promise<Response | undefined>;
}

/** A row that the user may do something to. Someone without the right does not learn whether it exists. */
export async function findPermittedRow(
  visit: Visit,
  { resource, key }: Pick<Target, 'resource' | 'key'>,
  right: Permission,
): Promise<Row> {
  const row = await findRow(visit, resource, key);
  await demand(visit, resource, right, row);
  if (row) return row;
  const isShared = (await selectKeys(visit, resource, [key], { columns: [] })).length > 1;
  throw isShared ? sharedKey(visit) : notFound(visit);
}

/** The nearest page that the user may see: the row's, its list, or the first. It never fails, since it may follow a COMMIT. */
export async function pathBack(
  visit: Visit,
  resource: Resource,
  find: () => Promise<Row | undefined> | Row | undefined = () => undefined,
): Promise<string> {
  const list = listPath(visit, resource) + listQuery(visit);
  try {
    const row = await find();
    if (row && (await can(visit, resource, 'view', row)))
      return rowPath(visit, resource, row) + carried(visit);
    return (await can(visit, resource, 'list')) ? list : homePath(visit.site);
  } catch {
    return list;
  }
}
