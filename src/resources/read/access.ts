import type { Visit } from '../context.js';
import { ask, callHook, ValueNeeded } from '../hooks.js';
import type { Resource } from '../model/resource.js';
import type { Permission } from '../options.js';
import { forbidden } from '../refusal.js';
import type { Row } from '../row.js';

/** A search asks `can` about no more rows than this. */
export const MAX_ASKED = 2000;

/** Whether the database would let anyone do it. */
function isPossible({ table, key }: Resource, action: Permission): boolean {
  const ability = { create: 'insert', edit: 'update', delete: 'delete' } as const;
  if (!Object.hasOwn(ability, action)) return true;
  return key.length > 0 && !table.isView && table.can[ability[action as keyof typeof ability]];
}

/** All that `can` was given of a row, by which its answer is remembered. */
const describe = (row: Row | undefined): string =>
  JSON.stringify(
    Object.values(Object.getOwnPropertyDescriptors(row?.data ?? {})).map(({ value }) => value),
    (_name, value) => (typeof value === 'bigint' ? `${value}` : value),
  );

/** Whether the application's rules let the user do something. */
export async function isPermitted(
  visit: Visit,
  resource: Resource,
  action: Permission,
  row?: Row,
): Promise<boolean> {
  const { user, site } = visit;
  const { options, table } = resource;
  const forAll = site.options.can;
  const question = () => `${table.name} ${action}`;
  if (forAll && !(await ask(visit, 'can', question, () => forAll(user, action, table.name))))
    return false;
  if (!options.can) return true;
  const answer = await ask(
    visit,
    `${table.name}.can`,
    () => action + describe(row),
    () => options.can?.(user, action, row?.data),
  );
  // The function may have caught the error that asks for a value, and answered without it.
  for (const column of row?.deferred?.keys() ?? [])
    if (resource.neededColumns.has(column)) throw new ValueNeeded();
  return Boolean(answer);
}

export const can = async (
  visit: Visit,
  resource: Resource,
  action: Permission,
  row?: Row,
): Promise<boolean> =>
  isPossible(resource, action) && (await isPermitted(visit, resource, action, row));

export async function demand(
  visit: Visit,
  resource: Resource,
  action: Permission,
  row?: Row,
): Promise<void> {
  if (!(await can(visit, resource, action, row))) throw forbidden(visit);
}

/** Those of some rows that the user may do something to. */
export async function allowed<Each extends Row>(
  visit: Visit,
  resource: Resource,
  action: Permission,
  rows: Each[],
  test = can,
): Promise<Each[]> {
  if (!resource.options.can)
    return rows.length > 0 && (await test(visit, resource, action)) ? rows : [];
  const verdicts = await Promise.all(rows.map((row) => test(visit, resource, action, row)));
  return rows.filter((_row, index) => verdicts[index]);
}

/** Whether `can` lets the user view every row, or none. It gives nothing if `can` looks at the row to decide. */
export async function canViewAll(
  visit: Visit,
  resource: Resource,
  sample: Row,
): Promise<boolean | undefined> {
  let hasLooked = false;
  const looking = (trap: 'get' | 'has' | 'ownKeys' | 'getOwnPropertyDescriptor') => [
    trap,
    (...given: unknown[]) => {
      hasLooked = true;
      return Reflect.apply(Reflect[trap], undefined, given);
    },
  ];
  const traps = (['get', 'has', 'ownKeys', 'getOwnPropertyDescriptor'] as const).map(looking);
  const row = new Proxy(sample.data, Object.fromEntries(traps));
  const { options, table } = resource;
  const answer = await callHook(visit, `${table.name}.can`, () =>
    options.can?.(visit.user, 'view', row),
  );
  return hasLooked ? undefined : Boolean(answer);
}
