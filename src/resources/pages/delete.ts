import { Card, Page } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { formatDecimal } from '../../values/decimal.js';
import type { Deletion, Dependants } from '../changes/deletion.js';
import type { Visit } from '../context.js';
import type { Resource } from '../model/resource.js';
import { allowed, can } from '../read/access.js';
import { linkTo, titleOf } from '../read/titles.js';
import type { Row } from '../row.js';
import { crumbsTo } from './frame.js';

const NAMED = 8;

async function describeGroup(
  visit: Visit,
  resource: Resource,
  rows: Row[],
  { isCapped = false, mayHaveMore = false } = {},
): Promise<object> {
  const { key, table, label } = resource;
  const hasNames = key.length > 0 && !table.isOutside;
  const named = hasNames ? await allowed(visit, resource, 'view', rows.slice(0, NAMED)) : [];
  const count = formatDecimal(`${rows.length}`, visit.site.locale) + (isCapped ? '+' : '');
  return {
    label,
    count: rows.length > 0 ? count : '?',
    rows: named.map((row) => linkTo(visit, resource, row)),
    hasMore: named.length > 0 && named.length < rows.length,
    mayHaveMore,
  };
}

/** One entry for each table. Of rows that the user may not list, it says only that there are some. */
async function describeSection(visit: Visit, heading: string, dependants: Dependants[]) {
  const groups: object[] = [];
  let hasUnseen = dependants.some((group) => group.hasUnseen);
  for (const resource of new Set(dependants.map((group) => group.resource))) {
    const own = dependants.filter((group) => group.resource === resource);
    const rows = own.flatMap((group) => group.rows);
    const isCapped = own.some((group) => group.isCapped);
    const mayHaveMore = own.some((group) => group.mayHaveMore);
    if (!(await can(visit, resource, 'list'))) hasUnseen = true;
    else if (rows.length > 0 || mayHaveMore)
      groups.push(await describeGroup(visit, resource, rows, { isCapped, mayHaveMore }));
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
    ? await describeSection(visit, say('These point to it'), withFate('refuse'))
    : [
        { heading: say('To be deleted'), groups: [await describeGroup(visit, resource, rows)] },
        ...(await describeSection(visit, say('These go with it'), withFate('cascade'))),
        ...(await describeSection(
          visit,
          say('These stay, and lose their link to it'),
          withFate('unlink'),
        )),
        ...(await describeSection(
          visit,
          say('These stay, and point to their default row instead'),
          withFate('reset'),
        )),
      ];
  const data = {
    ...confirmation,
    sections,
    message: obstacle ?? confirmation.message,
    isPossible: !obstacle,
    hasTriggers: [deletion, ...withFate('cascade')].some(
      (it) => it.resource.table.hasDeleteTriggers,
    ),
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
