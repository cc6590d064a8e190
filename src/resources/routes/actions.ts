import { workFor } from '../changes/apply.js';
import { commit } from '../changes/commit.js';
import type { Outcome } from '../changes/once.js';
import type { Visit } from '../context.js';
import { callHook } from '../hooks.js';
import type { Resource } from '../model/resource.js';
import { SEEN } from '../pages/view.js';
import { findRow, loadDeferred } from '../read/gate.js';
import { changedMeanwhile, isObjection, notFound } from '../refusal.js';
import type { Chosen } from './delete.js';
import { findPermittedRow, pathBack, type Target } from './route.js';

/** An action writes what it likes, so it has no change set. It gets the same transaction as one. */
export async function runAction(
  visit: Visit,
  resource: Resource,
  name: string,
  chosen: Chosen,
): Promise<Omit<Outcome, 'path'>> {
  const { say, rowLog } = visit.site;
  const action = resource.actions.get(name);
  if (!action) throw notFound(visit);
  const plan = async (each: Visit) => ({ changes: [], rows: await chosen(each) });
  try {
    const result = await commit(visit, plan, async (inside, { rows }) => {
      await loadDeferred(inside, resource, rows);
      for (const row of rows) rowLog.record(resource, row, 'changed');
      return callHook(inside, `${resource.table.name}.actions.${name}`, () =>
        action.run({ ...workFor(inside), rows: rows.map(({ data }) => data) }),
      );
    });
    const text =
      typeof result === 'string' ? result : say('{label}: done.', { label: action.label });
    return { messages: [{ text }], hasEffect: true };
  } catch (error) {
    if (!isObjection(error)) throw error;
    return { messages: [{ text: error.message, kind: 'danger' }], hasEffect: false };
  }
}

export async function actOnRow(visit: Visit, target: Target): Promise<Outcome> {
  const { resource, key, action, row } = target;
  const seen = visit.url.searchParams.get(SEEN) ?? undefined;
  if (visit.site.rowLog.isReplaced(resource, row, seen)) throw changedMeanwhile(visit);
  const chosen: Chosen = async (each) => [await findPermittedRow(each, target, action)];
  const outcome = await runAction(visit, resource, action, chosen);
  // The action may have deleted the row, or moved it out of scope.
  return { ...outcome, path: await pathBack(visit, resource, () => findRow(visit, resource, key)) };
}
