import { formState } from '../../admin/index.js';
import type { FlashMessage } from '../../forms/index.js';
import { applyChanges } from '../changes/apply.js';
import { commit } from '../changes/commit.js';
import { ONCE, type Outcome } from '../changes/once.js';
import type { Visit } from '../context.js';
import { buildEditors } from '../form/editor.js';
import { type FormPlan, planForm } from '../form/plan.js';
import { readPosted } from '../form/read-form.js';
import { blankState, FormPage, storedState } from '../pages/form.js';
import { show } from '../pages/frame.js';
import { listQuery } from '../paths.js';
import { can } from '../read/access.js';
import { titleOf } from '../read/titles.js';
import { Uncertainty } from '../refusal.js';
import type { Row } from '../row.js';
import { pathBack, type Route, type Target } from './route.js';

/** A form's path has no key if its row is new. */
type FormTarget = Pick<Target, 'resource'> & Partial<Target>;

export async function showForm(visit: Visit, { resource, row }: FormTarget): Promise<Response> {
  const editors = await buildEditors(visit, resource);
  const state = row ? await storedState(visit, editors, row) : blankState(visit, editors);
  return show(visit, await FormPage(visit, editors, row ?? 'new', state));
}

async function save(visit: Visit, { changes, own, othersChanges }: FormPlan) {
  const { say } = visit.site;
  const notices = await applyChanges(visit, changes);
  const row = own.after as Row;
  if (othersChanges.length > 0)
    notices.push(
      say('Meanwhile, someone else changed: {labels}.', { labels: othersChanges.join('; ') }),
    );
  const messages: FlashMessage[] = [
    { text: say('Saved “{item}”.', { item: titleOf(visit, own.resource, row) }) },
    ...(notices.length > 0 ? [{ text: notices.join(' '), kind: 'warning' as const }] : []),
  ];
  return { row, messages };
}

type Posted = { sent: Awaited<ReturnType<typeof readPosted>>; fields: string[] };

export const saveForm: Pick<Route<Posted>, 'read' | 'handle' | 'recover'> = {
  async read(visit, { resource }) {
    const sent = await readPosted(visit, resource);
    const body = { sent, fields: resource.attributes.map(({ field }) => field) };
    return { body, sent: visit.typed, token: sent.ok ? sent.value[ONCE] : undefined };
  },

  async handle(
    visit,
    { resource, key, row }: FormTarget,
    { sent, fields },
  ): Promise<Response | Outcome> {
    const editors = await buildEditors(visit, resource);
    if (!sent.ok)
      return show(visit, await FormPage(visit, editors, row ?? 'new', sent.form), sent.status);
    const values = sent.value;
    const saved = await commit(
      visit,
      (each) => planForm(each, editors, key, { values, fields }),
      save,
    );
    const addsAnother = saved && key === undefined && values._then === 'add';
    const shown = () => (listQuery(visit) ? undefined : (saved?.row ?? row));
    return {
      path: addsAnother
        ? visit.url.pathname + visit.url.search
        : await pathBack(visit, resource, shown),
      messages: saved?.messages ?? [{ text: visit.site.say('Nothing was changed.'), kind: 'info' }],
      hasEffect: saved !== undefined,
    };
  },

  async recover(visit, { resource, key, row }: FormTarget, refusal) {
    const { status, errors, message } = refusal;
    const right = key === undefined ? 'create' : 'edit';
    const hasRight = row !== undefined || (await can(visit, resource, right));
    if (
      !visit.typed ||
      !hasRight ||
      status === 400 ||
      (status === 403 && key !== undefined && !row)
    )
      return undefined;
    const isReadable = row && status !== 404 && status !== 503;
    const subject = key === undefined ? 'new' : isReadable ? row : 'unread';
    const isUncertain = refusal instanceof Uncertainty;
    const state = formState({ values: visit.typed, errors: isUncertain ? {} : errors });
    const editors = await buildEditors(visit, resource);
    const page = await FormPage(visit, editors, subject, state, isUncertain ? message : undefined);
    return show(visit, page, status);
  },
};
