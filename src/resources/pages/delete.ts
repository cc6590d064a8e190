import { Card, Page } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { allowed, can } from '../access.js';
import type { Resource } from '../model/resource.js';
import { linkTo, titleOf } from '../read/titles.js';
import type { Row, Visit } from '../visit.js';
import type { Deletion, Dependants } from '../write/delete.js';
import { crumbsTo } from './list.js';

const NAMED = 8;

async function groupOf(
  visit: Visit,
  resource: Resource,
  rows: Row[],
  isCapped = false,
): Promise<object> {
  const named =
    resource.key.length > 0 ? await allowed(visit, resource, 'view', rows.slice(0, NAMED)) : [];
  return {
    label: resource.label,
    count: visit.site.formats.number.format(rows.length) + (isCapped ? '+' : ''),
    rows: named.map((row) => linkTo(visit, resource, row)),
    hasMore: named.length > 0 && named.length < rows.length,
  };
}

/** One entry for each table. Of rows that the user may not list, it says only that there are some. */
async function sectionOf(
  visit: Visit,
  heading: string,
  dependants: Dependants[],
): Promise<object[]> {
  const groups: object[] = [];
  let hasUnseen = dependants.some((group) => group.hasUnseen);
  for (const resource of new Set(dependants.map((group) => group.resource))) {
    const own = dependants.filter((group) => group.resource === resource);
    const rows = own.flatMap((group) => group.rows);
    if (!(await can(visit, resource, 'list'))) hasUnseen = true;
    else if (rows.length > 0)
      groups.push(
        await groupOf(
          visit,
          resource,
          rows,
          own.some(({ isCapped }) => isCapped),
        ),
      );
  }
  return dependants.length > 0 ? [{ heading, groups, hasUnseen }] : [];
}

export interface Confirmation {
  action: string;
  cancel: string;
  fields?: Record<string, string>;
  /** Why an attempt has just failed. */
  message?: string | undefined;
}

/** Says what points to some rows and what will go with them, and asks. */
export async function DeletePage(
  visit: Visit,
  deletion: Deletion,
  confirmation: Confirmation,
): Promise<Renderable> {
  const { say } = visit.site;
  const { resource, rows, dependants, obstacle } = deletion;
  const withFate = (fate: Dependants['fate']) => dependants.filter((group) => group.fate === fate);
  const isBlocked = withFate('refuse').length > 0;
  const sections = isBlocked
    ? await sectionOf(visit, say('These point to it'), withFate('refuse'))
    : [
        { heading: say('To be deleted'), groups: [await groupOf(visit, resource, rows)] },
        ...(await sectionOf(visit, say('These go with it'), withFate('cascade'))),
        ...(await sectionOf(
          visit,
          say('These stay, and lose their link to it'),
          withFate('unlink'),
        )),
      ];
  const data = {
    ...confirmation,
    sections,
    message: obstacle ?? confirmation.message,
    isPossible: !obstacle,
  };
  return Page({
    title:
      rows.length === 1
        ? say('Delete “{item}”?', { item: titleOf(visit, resource, rows[0] as Row) })
        : say('Delete {count} rows?', { count: rows.length }),
    breadcrumbs: await crumbsTo(visit, resource, { text: say('Delete') }),
    content: Card({ content: { template: 'resources/delete', data } }),
  });
}
