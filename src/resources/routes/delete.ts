import { digest } from '../../values/text.js';
import { applyChanges } from '../changes/apply.js';
import { checkChanges } from '../changes/check.js';
import { commit } from '../changes/commit.js';
import { listDeletes } from '../changes/delete-order.js';
import { type Deletion, planDeletion } from '../changes/deletion.js';
import { ONCE, type Outcome } from '../changes/once.js';
import { fingerprint } from '../changes/row-log.js';
import type { Visit } from '../context.js';
import type { Resource } from '../model/resource.js';
import { type Confirmation, DeletePage } from '../pages/delete.js';
import { show } from '../pages/frame.js';
import { carried, keyOf, withQuery } from '../paths.js';
import { titleOf } from '../read/titles.js';
import { changedMeanwhile, isObjection, Refusal } from '../refusal.js';
import type { Row } from '../row.js';
import { findPermittedRow, pathBack, type Target } from './route.js';

/** The parameter that says what the person agreed to delete. */
export const CONFIRMED = 'confirmed';

/** Reads the chosen rows, and checks the right to each. */
export type Chosen = (visit: Visit) => Promise<Row[]>;

/** What is confirmed is these very rows and all that goes with them, not whatever has their keys by then. */
function summarise({ resource, rows, dependants }: Deletion): string {
  const own = rows.map((row) => `${keyOf(resource, row)} ${fingerprint(resource, row)}`);
  const others = dependants.flatMap(({ resource: of, fate, rows: some, isCapped }) => {
    const keys = isCapped ? ['many'] : some.map((row) => keyOf(of, row));
    return keys.map((key) => `${fate} ${key}/${of.table.name}`);
  });
  return digest([...own, ...others].sort().join('\n'));
}

export async function askToDelete(
  visit: Visit,
  resource: Resource,
  rows: Row[],
  confirmation: Confirmation,
  refusal?: Refusal,
): Promise<Response> {
  const deletion = await planDeletion(visit, resource, rows);
  const action = withQuery(confirmation.action, {
    [CONFIRMED]: summarise(deletion),
    [ONCE]: visit.site.usedForms.issue(),
  });
  const page = await DeletePage(visit, deletion, {
    ...confirmation,
    action,
    message: refusal?.message,
  });
  return show(visit, page, refusal?.status);
}

/** A post that confirms nothing in particular, as a program's may, deletes what is there. */
export async function deleteChosen(
  visit: Visit,
  resource: Resource,
  chosen: Chosen,
  confirmation: Confirmation,
  back: string,
): Promise<Response | Outcome> {
  const { say } = visit.site;
  const confirmed = visit.url.searchParams.get(CONFIRMED);
  let rows: Row[] = [];
  async function plan(each: Visit) {
    rows = await chosen(each);
    const deletion = await planDeletion(each, resource, rows);
    if (deletion.obstacle) throw new Refusal(409, deletion.obstacle);
    if (confirmed !== null && confirmed !== summarise(deletion)) throw changedMeanwhile(each);
    const changes = listDeletes(each, deletion);
    await checkChanges(each, changes);
    const text =
      rows.length === 1
        ? say('Deleted “{item}”.', { item: titleOf(each, resource, rows[0] as Row) })
        : say('Deleted {count} rows.', { count: rows.length });
    return { changes, text };
  }
  try {
    const text = await commit(visit, plan, async (inside, planned) => {
      await applyChanges(inside, planned.changes);
      return planned.text;
    });
    return { path: back, messages: [{ text: `${text}` }], hasEffect: true };
  } catch (error) {
    if (!isObjection(error) || rows.length === 0) throw error;
    return askToDelete(visit, resource, rows, confirmation, error);
  }
}

const confirmationFor = async (visit: Visit, { resource, row }: Target): Promise<Confirmation> => ({
  action: visit.url.pathname + carried(visit),
  cancel: await pathBack(visit, resource, () => row),
});

export const askToDeleteRow = async (visit: Visit, target: Target): Promise<Response> =>
  askToDelete(visit, target.resource, [target.row], await confirmationFor(visit, target));

export async function deleteRow(visit: Visit, target: Target): Promise<Response | Outcome> {
  const { resource } = target;
  const chosen: Chosen = async (each) => [await findPermittedRow(each, target, 'delete')];
  const confirmation = await confirmationFor(visit, target);
  return deleteChosen(visit, resource, chosen, confirmation, await pathBack(visit, resource));
}
