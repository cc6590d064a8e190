import {
  Card,
  type Content,
  Field,
  Form,
  type FormState,
  formState,
  Page,
  Rows,
} from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { allowed, can } from '../access.js';
import type { Reference } from '../database/schema.js';
import { type Attribute, type Data, isShown, type Resource } from '../model/resource.js';
import { carried, keyOf, listPath, listQuery, rowPath } from '../paths.js';
import { countRows, selectKeys, sourceOf } from '../read/select.js';
import { addTitles, titleOf } from '../read/titles.js';
import { cellOf, type Row, resourceOf, type Visit } from '../visit.js';
import {
  BASELINE,
  type Baseline,
  parseBaseline,
  ROW_KEY,
  type Seen,
  seenOf,
} from '../write/baseline.js';
import {
  belongingTo,
  type Editor,
  type FormEditors,
  type InlineEditor,
  inlineRows,
  pageNumber,
  pageParameter,
  pageSize,
  textOf,
  unfillable,
  unfillableMessage,
  writable,
} from '../write/editor.js';
import { type FormContext, fitsOneLine, RowFields, searchesOf } from './fields.js';
import { crumbsTo } from './list.js';
import { DeleteLink } from './view.js';

/** A form's row: none yet, a stored one, or a stored one that cannot be read for now. */
export type Subject = Row | 'new' | 'unread';

/** Texts by field name, as the groups that a dot in a name stands for. */
function nested(texts: [string, unknown][]): Data {
  const values: Data = {};
  for (const [field, text] of texts) {
    const steps = field.split('.');
    const name = steps.pop() as string;
    const holder = steps.reduce((group, step) => {
      if (!Object.hasOwn(group, step)) group[step] = {};
      return group[step] as Data;
    }, values);
    holder[name] = text;
  }
  return values;
}

const valuesOf = (editor: Editor, row: Row): Data =>
  nested(writable(editor, row).map((attribute) => [attribute.field, textOf(attribute, row)]));

/** A stored row's form, with a page of each inline. */
export async function storedState(
  visit: Visit,
  editors: FormEditors,
  row: Row,
): Promise<FormState> {
  const values = valuesOf(editors.own, row);
  const baseline: Baseline = { own: seenOf(editors.own, row), rows: {} };
  for (const editor of editors.inlines) {
    const { field, picks } = editor.inline;
    const rows = await inlineRows(visit, editors, editor, row);
    const named = rows.flatMap((child): [string, Row][] => {
      const key = picks ? cellOf(child, picks.column) : keyOf(editor.resource, child);
      return typeof key === 'string' ? [[key, child]] : [];
    });
    values[field] = named.map(([key, child]) =>
      picks ? key : { ...valuesOf(editor, child), [ROW_KEY]: key },
    );
    baseline.rows[field] = named.map(([key, child]) => [key, picks ? {} : seenOf(editor, child)]);
  }
  return formState({ values: { ...values, [BASELINE]: JSON.stringify(baseline) } });
}

/** A new row's form. The URL may fill it in, as a parent's Add button does. */
export const blankState = ({ url }: Visit, { own }: FormEditors): FormState =>
  formState({
    values: nested(
      writable(own, undefined)
        .filter(isShown)
        .map(({ field }) => [field, url.searchParams.get(field) ?? undefined]),
    ),
  });

/** Without its row, a form has the fields that it had when it was sent. */
const sentFields = (editor: Editor, state: FormState, seen: Seen = {}): Attribute[] =>
  editor.attributes.filter(
    ({ field }) =>
      state.at(field).value !== undefined &&
      (field in seen || writable(editor, undefined).some((it) => it.field === field)),
  );

const MAX_COUNTED = 10_000;

async function Pager(
  visit: Visit,
  editors: FormEditors,
  editor: InlineEditor,
  parent: Row,
): Promise<Renderable | undefined> {
  const { inline, resource } = editor;
  const [size, page] = [pageSize(editors, editor), pageNumber(visit, inline)];
  const most = page * size + MAX_COUNTED;
  const total = await countRows(
    visit,
    sourceOf(visit, resource),
    belongingTo(visit, inline, parent),
    most,
  );
  if (page === 1 && total <= size) return undefined;
  const link = (to: number): string => {
    const query = new URLSearchParams(visit.url.search);
    query.set(pageParameter(inline), `${to}`);
    return `?${query}`;
  };
  const data = {
    from: Math.min(total, (page - 1) * size + 1),
    to: Math.min(total, page * size),
    total: visit.site.formats.number.format(total) + (total === most ? '+' : ''),
    previous: page > 1 && link(page - 1),
    next: page * size < total && link(page + 1),
  };
  return { template: 'resources/inline-pages', data };
}

async function InlineRows(
  context: FormContext,
  editor: InlineEditor,
  form: FormState,
  parent: Subject,
): Promise<Renderable> {
  const { visit } = context;
  const { inline, resource, canCreate } = editor;
  const list = form.at(inline.field);
  const keyIn = ({ value }: FormState): string => String(Object(value)[ROW_KEY] ?? '');
  const keys = (Array.isArray(list.value) ? list.value : []).map((_row, index) =>
    keyIn(list.at(index)),
  );
  const rows =
    typeof parent === 'string'
      ? []
      : await selectKeys(visit, resource, keys.filter(Boolean), {
          where: belongingTo(visit, inline, parent),
        });
  const [editable, removable] = [
    await allowed(visit, resource, 'edit', rows),
    await allowed(visit, resource, 'delete', rows),
  ];
  await addTitles(
    visit,
    rows,
    editor.attributes.filter((it) =>
      rows.some((row) => !editable.includes(row) || !writable(editor, row).includes(it)),
    ),
  );
  const seen = new Map(parseBaseline(form.at(BASELINE).value).rows[inline.field]);
  const stored = new Map(rows.map((row) => [keyOf(resource, row), row]));
  const fields = Rows(form, {
    name: inline.field,
    label: resource.label,
    item: resource.singular,
    row(state) {
      const key = keyIn(state);
      const row = stored.get(key);
      const open = row
        ? editable.includes(row)
          ? undefined
          : []
        : key
          ? sentFields(editor, state, seen.get(key))
          : undefined;
      return [
        RowFields(context, { editor, state, row, open, isNew: !key }),
        key && Field(state, { name: ROW_KEY, type: 'hidden' }),
        row && !removable.includes(row) && { template: 'resources/kept' },
      ];
    },
  });
  return {
    template: 'resources/inline',
    data: { canCreate, isTabular: fitsOneLine(editor) },
    aggregate: 'array',
    children: [fields],
  };
}

async function InlineFields(
  context: FormContext,
  editors: FormEditors,
  editor: InlineEditor,
  form: FormState,
  parent: Subject,
): Promise<Content> {
  const { visit, searchFor } = context;
  const { field: name, picks } = editor.inline;
  const pager = typeof parent !== 'string' && (await Pager(visit, editors, editor, parent));
  if (!picks) return [await InlineRows(context, editor, form, parent), pager];
  const reference = picks.reference as Reference;
  const label =
    editor.resource.options.label ?? picks.options.label ?? resourceOf(visit, reference.to).label;
  return [Field(form, { name, label, multiple: true, search: searchFor(reference) }), pager];
}

async function headingOf(visit: Visit, resource: Resource, subject: Subject) {
  const { say } = visit.site;
  if (typeof subject === 'string') {
    const title =
      subject === 'new'
        ? say('Add {item}', { item: resource.singular })
        : say('Edit {item}', { item: resource.singular });
    return {
      title,
      breadcrumbs: await crumbsTo(visit, resource, {
        text: subject === 'new' ? say('Add') : say('Edit'),
      }),
    };
  }
  const [text, href] = [titleOf(visit, resource, subject), rowPath(visit, resource, subject)];
  return {
    title: say('Edit “{item}”', { item: text }),
    breadcrumbs: await crumbsTo(
      visit,
      resource,
      { text, href: href + carried(visit) },
      { text: say('Edit') },
    ),
    actions: (await can(visit, resource, 'delete', subject)) && DeleteLink(visit, href),
  };
}

/** Says before anything is typed that it cannot be saved, unless a hook may supply what is missing. */
function DeadEnd({ site }: Visit, editor: Editor): Content {
  const labels = unfillable(editor).map(({ label }) => label);
  if (labels.length === 0 || editor.resource.options.beforeSave) return undefined;
  const text = `${labels.join(', ')}: ${unfillableMessage(site)}`;
  return { template: 'resources/warning', data: { text } };
}

export async function FormPage(
  visit: Visit,
  editors: FormEditors,
  subject: Subject,
  state: FormState,
): Promise<Renderable> {
  const { user, request } = visit;
  const { own: editor } = editors;
  const { resource } = editor;
  const row = typeof subject === 'string' ? undefined : subject;
  const context = { visit, searchFor: searchesOf(visit) };
  if (row)
    await addTitles(
      visit,
      [row],
      editor.attributes.filter((it) => !writable(editor, row).includes(it)),
    );
  const open =
    subject === 'unread'
      ? sentFields(editor, state, parseBaseline(state.at(BASELINE).value).own)
      : undefined;
  const content = [
    RowFields(context, { editor, state, row, open, isNew: subject === 'new' }),
    await Promise.all(
      editors.inlines.map((inline) => InlineFields(context, editors, inline, state, subject)),
    ),
    subject !== 'new' && Field(state, { name: BASELINE, type: 'hidden' }),
  ];
  const search = listQuery(visit);
  const cancel =
    row && !search ? rowPath(visit, resource, row) : listPath(visit, resource) + search;
  const page = Page({
    ...(await headingOf(visit, resource, subject)),
    content: Card({
      content: [
        subject === 'new' && Object.keys(state.errors).length === 0 && DeadEnd(visit, editor),
        Form(state, { content, cancel }),
        subject === 'new' && { template: 'resources/save-and-add', data: { form: state.id } },
      ],
    }),
  });
  // The application's function could not tell a row that is out of reach from a new one.
  const wrap = subject === 'unread' ? undefined : resource.options.pages?.form;
  return wrap?.(page, { user, request, row: row?.data }) ?? page;
}
