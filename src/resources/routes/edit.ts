import { type FormState, formState } from '../../admin/index.js';
import { can, demand } from '../access.js';
import type { Resource } from '../model/resource.js';
import { blankState, FormPage, type Subject, storedState } from '../pages/form.js';
import { goTo, show } from '../pages/frame.js';
import { listQuery } from '../paths.js';
import { titleOf } from '../read/titles.js';
import type { Row, Visit } from '../visit.js';
import { editorsOf } from '../write/editor.js';
import { readPosted } from '../write/posted.js';
import { save } from '../write/save.js';
import { refusalOf } from './problems.js';
import { pathBack, permittedRow } from './rows.js';

async function subjectOf(
  visit: Visit,
  resource: Resource,
  key: string | undefined,
): Promise<Row | 'new'> {
  if (key !== undefined) return permittedRow(visit, resource, key, 'edit');
  await demand(visit, resource, 'create');
  return 'new';
}

export async function showForm(visit: Visit, resource: Resource, key?: string): Promise<Response> {
  const subject = await subjectOf(visit, resource, key);
  const editors = await editorsOf(visit, resource);
  const state =
    subject === 'new' ? blankState(visit, editors) : await storedState(visit, editors, subject);
  return show(visit, await FormPage(visit, editors, subject, state));
}

export async function postForm(visit: Visit, resource: Resource, key?: string): Promise<Response> {
  const sent = await readPosted(visit, resource);
  const editors = await editorsOf(visit, resource);
  const again = async (subject: Subject, state: FormState, status: number) =>
    show(visit, await FormPage(visit, editors, subject, state), status);
  const withErrors = (errors: Record<string, string[]>): FormState =>
    formState({ values: visit.typed, errors });
  let subject: Subject | undefined;
  let saved: Row | undefined;
  try {
    subject = await subjectOf(visit, resource, key);
    if (!sent.ok) return await again(subject, sent.form, sent.status);
    saved = await save(visit, editors, key, sent.value);
  } catch (error) {
    const refusal = refusalOf(visit, error);
    const { status, errors } = refusal;
    const mayHaveForm =
      subject !== undefined ||
      (status !== 403 && (await can(visit, resource, key === undefined ? 'create' : 'edit')));
    if (!mayHaveForm || status === 400) throw refusal;
    const isReadable = subject !== undefined && status !== 404 && status !== 503;
    return again(
      key === undefined ? 'new' : isReadable ? (subject as Row) : 'unread',
      withErrors(errors),
      status,
    );
  }
  const { say } = visit.site;
  const back = (row: Row) => pathBack(visit, resource, listQuery(visit) ? undefined : row);
  if (!saved) return goTo(visit, await back(subject as Row), say('Nothing was changed.'), 'info');
  visit.typed = undefined;
  const addsAnother = key === undefined && sent.value._then === 'add';
  return goTo(
    visit,
    addsAnother ? visit.url.pathname + visit.url.search : await back(saved),
    say('Saved “{item}”.', { item: titleOf(visit, resource, saved) }),
  );
}
