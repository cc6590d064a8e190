import {
  Card,
  type Content,
  Field,
  Form,
  type FormState,
  formState,
  Page,
} from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { ONCE } from '../changes/once.js';
import { unfillableMessage } from '../changes/violations.js';
import type { Visit } from '../context.js';
import { BASELINE, type Baseline, mark, parseBaseline } from '../form/baseline.js';
import { type Editor, type Editors, initialText, unfillable, writable } from '../form/editor.js';
import { describeRow } from '../form/inputs.js';
import { nest } from '../form/values.js';
import { type Attribute, isShown, type Resource } from '../model/resource.js';
import { carried, listPath, listQuery, rowPath } from '../paths.js';
import { can } from '../read/access.js';
import { titleOf } from '../read/titles.js';
import { addConcealedLinks, addLinks } from '../relations/belongs-to.js';
import { findRelation } from '../relations/index.js';
import type { Row } from '../row.js';
import { createFormContext, linksToShow, RowFields, type Subject } from './fields.js';
import { crumbsTo, customise, Warning } from './frame.js';
import { DeleteLink } from './view.js';

/** A stored row's form, with a page of each inline. */
export async function storedState(visit: Visit, editors: Editors, row: Row): Promise<FormState> {
  await addConcealedLinks(visit, editors.own.resource, [row]);
  const { values, seen } = describeRow(visit, editors.own, row);
  const baseline: Baseline = { own: seen, rows: {} };
  for (const editor of editors.inlines) {
    const { field } = editor.inline;
    const items = await findRelation(editor.inline).load(visit, editor, row);
    values[field] = items.values;
    baseline.rows[field] = items.seen;
  }
  return formState({ values: { ...values, [BASELINE]: JSON.stringify(baseline) } });
}

/** A new row's form. The URL may fill it in, as a parent's Add button does. */
export function blankState(visit: Visit, { own }: Editors): FormState {
  const open = writable(own, undefined);
  const given = (field: string) => visit.url.searchParams.get(field) ?? undefined;
  const seen = open.map((it) => [it.field, mark(initialText(visit, it) ?? null)]);
  const baseline: Baseline = { own: Object.fromEntries(seen), rows: {} };
  const values = nest(open.filter(isShown).map(({ field }) => [field, given(field)]));
  return formState({ values: { ...values, [BASELINE]: JSON.stringify(baseline) } });
}

async function buildHeading(visit: Visit, resource: Resource, subject: Subject) {
  const { say } = visit.site;
  const item = resource.singular;
  if (subject === 'new')
    return {
      title: say('Add {item}', { item }),
      breadcrumbs: await crumbsTo(visit, resource, { text: say('Add') }),
    };
  const edit = { text: say('Edit') };
  if (subject === 'unread')
    return {
      title: say('Edit {item}', { item }),
      breadcrumbs: await crumbsTo(visit, resource, edit),
    };
  const [text, href] = [titleOf(visit, resource, subject), rowPath(visit, resource, subject)];
  return {
    title: say('Edit “{item}”', { item: text }),
    breadcrumbs: await crumbsTo(visit, resource, { text, href: href + carried(visit) }, edit),
    actions: (await can(visit, resource, 'delete', subject)) && DeleteLink(visit, href),
  };
}

/** Says before anything is typed that it cannot be saved, unless a hook may supply what is missing. */
function DeadEnd({ site }: Visit, editor: Editor): Content {
  const missing = editor.resource.options.beforeSave ? [] : unfillable(editor);
  const closed = missing.filter(
    ({ reference }) => reference && !editor.pickable.includes(reference),
  );
  const warn = (some: Attribute[], message: string): Content =>
    some.length > 0 && Warning(`${some.map(({ label }) => label).join(', ')}: ${message}`);
  return [
    warn(closed, site.say('A new row needs this, but you may not list the rows to choose from.')),
    warn(
      missing.filter((it) => !closed.includes(it)),
      unfillableMessage(site),
    ),
  ];
}

/** `warning` is for what must not be said under the form's "Nothing was saved." */
export async function FormPage(
  visit: Visit,
  editors: Editors,
  subject: Subject,
  state: FormState,
  warning?: string,
): Promise<Renderable> {
  const { own: editor } = editors;
  const { resource } = editor;
  const row = typeof subject === 'string' ? undefined : subject;
  const context = createFormContext(visit);
  if (row) await addLinks(visit, [row], linksToShow(visit, editor, row));
  const seen = parseBaseline(state.at(BASELINE).value).own;
  const token = formState({ values: { [ONCE]: visit.site.usedForms.issue() } });
  const content = [
    RowFields(context, { editor, state, subject, seen }),
    await Promise.all(
      editors.inlines.map((each) => findRelation(each.inline).Fields(context, each, state, row)),
    ),
    Field(state, { name: BASELINE, type: 'hidden' }),
    Field(token, { name: ONCE, type: 'hidden' }),
  ];
  const search = listQuery(visit);
  const cancel =
    row && !search ? rowPath(visit, resource, row) : listPath(visit, resource) + search;
  const isNew = subject === 'new';
  const page = Page({
    ...(await buildHeading(visit, resource, subject)),
    content: Card({
      content: [
        warning && Warning(warning),
        isNew && Object.keys(state.errors).length === 0 && DeadEnd(visit, editor),
        Form(state, { content, cancel }),
        isNew && { template: 'resources/save-and-add', data: { form: state.id } },
      ],
    }),
  });
  // The application's function could not tell a row that is out of reach from a new one.
  return subject === 'unread' ? page : customise(visit, resource, 'form', page, row);
}
