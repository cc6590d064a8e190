import { type BulkPost, readBulk } from '../../admin/index.js';
import { ONCE, type Outcome } from '../changes/once.js';
import type { Visit } from '../context.js';
import type { Sql } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import { bulkOptions, DELETE, fullTable } from '../pages/table.js';
import { keyOf, listPath } from '../paths.js';
import { allowed, demand } from '../read/access.js';
import { buildCriteria } from '../read/criteria.js';
import { forHooks, selectKeys, selectRows } from '../read/gate.js';
import { at } from '../read/sql.js';
import { forbidden, notFound } from '../refusal.js';
import type { Row } from '../row.js';
import { runAction } from './actions.js';
import { askToDelete, type Chosen, CONFIRMED, deleteChosen } from './delete.js';
import type { Route } from './route.js';

const MAX_ROWS = 10_000;

async function matchingKeys(visit: Visit, resource: Resource, where: Sql): Promise<string[]> {
  const { key } = resource;
  const order = { terms: key.map((column) => at(column)) };
  const selection = { where, order, columns: key, data: 'none', limit: MAX_ROWS + 1 } as const;
  return (await selectRows(visit, resource, selection)).flatMap(
    (row) => keyOf(resource, row) ?? [],
  );
}

export const bulk: Pick<Route<BulkPost<Row>>, 'read' | 'handle'> = {
  async read(visit, { resource }) {
    const { locale, timeZone } = visit.site;
    const options = bulkOptions(visit, resource, () => true);
    if (!options) throw forbidden(visit);
    const table = { ...fullTable(visit, resource), bulk: options };
    const post = await readBulk(visit.request, table, { locals: { locale, timeZone } });
    return { body: post, sent: post.fields };
  },

  async handle(visit, { resource }, post) {
    const { url, site } = visit;
    const { say } = site;
    const params = [...url.searchParams].filter(([name]) => name !== CONFIRMED && name !== ONCE);
    const query = params.length > 0 ? `?${new URLSearchParams(params)}` : '';
    const back = listPath(visit, resource) + query;
    const refused = (text: string, kind: 'warning' | 'danger'): Outcome => ({
      path: back,
      messages: [{ text, kind }],
      hasEffect: false,
    });

    const where = post.all ? (await buildCriteria(visit, resource, post.query)).where : undefined;
    const keys = where ? await matchingKeys(visit, resource, where) : post.keys;
    if (keys.length === 0) return refused(say('No rows were selected.'), 'warning');
    if (keys.length > MAX_ROWS)
      return refused(
        say('At most {count} rows can be changed at once.', { count: MAX_ROWS }),
        'danger',
      );

    const chosen: Chosen = async (each) => {
      const rows = await selectKeys(each, resource, keys, {
        ...forHooks(resource),
        locks: true,
        where,
      });
      if (rows.length === 0) await demand(each, resource, post.action);
      if ((await allowed(each, resource, post.action, rows)).length < rows.length)
        throw forbidden(each);
      if (rows.length !== keys.length) throw notFound(each);
      return rows;
    };
    if (post.action !== DELETE)
      return { ...(await runAction(visit, resource, post.action, chosen)), path: back };
    const confirmation = { action: url.pathname + query, cancel: back, fields: post.fields };
    return url.searchParams.has(CONFIRMED)
      ? deleteChosen(visit, resource, chosen, confirmation, back)
      : askToDelete(visit, resource, await chosen(visit), confirmation);
  },
};
