import { readBulk } from '../../admin/index.js';
import { allowed, demand } from '../access.js';
import { digest } from '../digest.js';
import type { Resource } from '../model/resource.js';
import { type Confirmation, DeletePage } from '../pages/delete.js';
import { goTo, show } from '../pages/frame.js';
import { bulkOf, DELETE, fullTable } from '../pages/table.js';
import { carried, keyOf, listPath } from '../paths.js';
import { whereOf } from '../read/listing.js';
import { at, countRows, findRow, selectKeys, selectRows, sourceOf } from '../read/select.js';
import { titleOf } from '../read/titles.js';
import { forbidden, notFound, Refusal } from '../refusal.js';
import type { Row, Visit } from '../visit.js';
import { applyDeletion, planDeletion } from '../write/delete.js';
import { transact } from '../write/transaction.js';
import { explained, workOf } from '../write/violations.js';
import { pathBack, permittedRow } from './rows.js';

const MAX_ROWS = 10_000;

/** Reads the chosen rows, and checks the right to each. */
type Chosen = (visit: Visit) => Promise<Row[]>;

/** Whether the rows or the application's rules stood in the way, rather than the user's rights. */
const isObjection = (error: unknown): error is Refusal =>
  error instanceof Refusal && [409, 422].includes(error.status);

async function askToDelete(
  visit: Visit,
  resource: Resource,
  rows: Row[],
  confirmation: Confirmation,
  status = 200,
): Promise<Response> {
  return show(
    visit,
    await DeletePage(visit, await planDeletion(visit, resource, rows), confirmation),
    status,
  );
}

async function remove(
  visit: Visit,
  resource: Resource,
  chosen: Chosen,
  confirmation: Confirmation,
  back: string,
): Promise<Response> {
  const { say } = visit.site;
  let rows: Row[] = [];
  try {
    const plan = async (each: Visit) => {
      rows = await chosen(each);
      return planDeletion(each, resource, rows);
    };
    await transact(visit, plan, applyDeletion);
  } catch (thrown) {
    const error = explained(visit, thrown);
    if (!isObjection(error) || rows.length === 0) throw error;
    return askToDelete(
      visit,
      resource,
      rows,
      { ...confirmation, message: error.message },
      error.status,
    );
  }
  const done =
    rows.length === 1
      ? say('Deleted “{item}”.', { item: titleOf(visit, resource, rows[0] as Row) })
      : say('Deleted {count} rows.', { count: rows.length });
  return goTo(visit, back, done);
}

async function run(
  visit: Visit,
  resource: Resource,
  name: string,
  chosen: Chosen,
  back: () => Promise<string>,
): Promise<Response> {
  const action = resource.actions.get(name);
  if (!action) throw notFound(visit);
  try {
    const result = await transact(visit, chosen, async (inside, rows) =>
      action.run({ ...workOf(inside), rows: rows.map(({ data }) => data) }),
    );
    return goTo(
      visit,
      await back(),
      typeof result === 'string'
        ? result
        : visit.site.say('{label}: done.', { label: action.label }),
    );
  } catch (thrown) {
    const error = explained(visit, thrown);
    if (!isObjection(error)) throw error;
    return goTo(visit, await back(), error.message, 'danger');
  }
}

export async function deleteRow(visit: Visit, resource: Resource, key: string): Promise<Response> {
  const row = await permittedRow(visit, resource, key, DELETE);
  const confirmation = {
    action: visit.url.pathname + carried(visit),
    cancel: await pathBack(visit, resource, row),
  };
  if (visit.request.method !== 'POST') return askToDelete(visit, resource, [row], confirmation);
  const chosen: Chosen = async (each) => [await permittedRow(each, resource, key, DELETE)];
  return remove(visit, resource, chosen, confirmation, await pathBack(visit, resource));
}

export function actOnRow(
  visit: Visit,
  resource: Resource,
  key: string,
  name: string,
): Promise<Response> {
  const chosen: Chosen = async (each) => [await permittedRow(each, resource, key, name)];
  // The action may have deleted the row, or moved it out of scope.
  return run(visit, resource, name, chosen, async () =>
    pathBack(visit, resource, await findRow(visit, resource, key)),
  );
}

export async function actOnRows(visit: Visit, resource: Resource): Promise<Response> {
  await demand(visit, resource, 'list');
  const { site, request, url } = visit;
  const { say, locale, timeZone } = site;
  const bulk = bulkOf(visit, resource, () => true);
  if (!bulk) throw forbidden(visit);
  const post = await readBulk(
    request,
    { ...fullTable(visit, resource), bulk },
    { locals: { locale, timeZone }, signal: request.signal },
  );
  const query = new URLSearchParams([...url.searchParams].filter(([name]) => name !== 'confirmed'));
  const back = listPath(visit, resource) + (query.size > 0 ? `?${query}` : '');

  const where = post.all ? await whereOf(visit, resource, post.query) : undefined;
  const count = where
    ? await countRows(visit, sourceOf(visit, resource), where, MAX_ROWS + 1)
    : post.keys.length;
  if (count === 0) return goTo(visit, back, say('No rows were selected.'), 'warning');
  if (count > MAX_ROWS)
    return goTo(
      visit,
      back,
      say('At most {count} rows can be changed at once.', { count: MAX_ROWS }),
      'danger',
    );
  const matched =
    where &&
    (await selectRows(visit, resource, {
      where,
      columns: resource.key,
      hasData: false,
      limit: MAX_ROWS,
      order: { terms: resource.key.map((it) => at(it)) },
    }));
  const keys = matched?.flatMap((row) => keyOf(resource, row) ?? []) ?? post.keys;

  const chosen: Chosen = async (each) => {
    const rows = await selectKeys(each, resource, keys, { locks: true, where });
    if (rows.length === 0) await demand(each, resource, post.action);
    if ((await allowed(each, resource, post.action, rows)).length < rows.length)
      throw forbidden(each);
    if (rows.length !== keys.length) throw notFound(each);
    return rows;
  };
  if (post.action !== DELETE) return run(visit, resource, post.action, chosen, async () => back);

  // What is confirmed is these very rows, and not whatever matches by then.
  const mark = digest(keys.join('/'));
  const confirmed = url.searchParams.get('confirmed');
  query.set('confirmed', mark);
  const confirmation = { action: `${url.pathname}?${query}`, cancel: back, fields: post.fields };
  if (confirmed === mark) return remove(visit, resource, chosen, confirmation, back);
  const message =
    confirmed === null ? undefined : say('Someone else changed this a moment ago. Try again.');
  return askToDelete(
    visit,
    resource,
    await chosen(visit),
    { ...confirmation, message },
    message ? 409 : 200,
  );
}
