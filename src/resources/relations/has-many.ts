// Children that are edited as rows of fields in their parent's form.
import { Field, type FormState, Rows } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Write } from '../changes/change-set.js';
import { inWritingOrder } from '../changes/order.js';
import type { Visit } from '../context.js';
import { BASELINE, mark, parseBaseline, ROW_KEY } from '../form/baseline.js';
import { type InlineEditor, initialText, suggestedText, weigh } from '../form/editor.js';
import { describeRow, listInputs } from '../form/inputs.js';
import { addConflict, type Posting, planRow, reviewRow } from '../form/plan-row.js';
import { memberAt, postedText } from '../form/values.js';
import { findKind } from '../kinds/index.js';
import type { Attribute, Resource } from '../model/resource.js';
import { type FormContext, fitsOneLine, linksToShow, RowFields } from '../pages/fields.js';
import { keyOf } from '../paths.js';
import { allowed, can } from '../read/access.js';
import { forHooks, selectKeys } from '../read/gate.js';
import { pointingTo } from '../read/sql.js';
import type { Row } from '../row.js';
import { addConcealedLinks, addLinks } from './belongs-to.js';
import { type Children, denied, extentFor, loadChildren, Pager, planRemoval } from './children.js';
import type { Relation } from './relation.js';

const childrenOf = (visit: Visit, { inline, attributes }: InlineEditor, parent: Row): Children => ({
  where: pointingTo(visit, inline.reference, [parent]),
  weight: weigh(attributes),
  texts: attributes
    .filter(({ column, kind }) => column.isUnbounded && kind.editing !== 'never')
    .map(({ column }) => column)
    .filter(({ length = Infinity }) => length > 255),
});

function forForm(visit: Visit, editor: InlineEditor, parent: Row) {
  const children = childrenOf(visit, editor, parent);
  return { where: children.where, extent: extentFor(visit, editor, children) };
}

/** A SQLite table without a key is edited by its rowid. */
function withImplicitKey(child: Resource): Resource {
  const { implicitKey: column, key } = child.table;
  if (!column || key.length > 0) return child;
  const field = { column, options: {} };
  const flags = { isHidden: false, isSecret: false, isConcealed: false, reference: undefined };
  const attribute: Attribute = {
    ...field,
    ...flags,
    kind: findKind(field),
    label: column.name,
    field: column.name,
  };
  return { ...child, hasPages: false, key: [column], attributes: [attribute, ...child.attributes] };
}

/** The rows that a form has just been given, so that showing it need not read them again. */
const loaded = new WeakMap<InlineEditor, Row[]>();

export async function InlineRows(
  context: FormContext,
  editor: InlineEditor,
  form: FormState,
  parent: Row | undefined,
  maxRows = Infinity,
): Promise<Renderable> {
  const { visit } = context;
  const { inline, resource } = editor;
  const list = form.at(inline.field);
  const keyIn = ({ value }: FormState): string => String(Object(value)[ROW_KEY] ?? '');
  const keys = (Array.isArray(list.value) ? list.value : []).map((_row, index) =>
    keyIn(list.at(index)),
  );
  const rows =
    loaded.get(editor) ??
    (parent
      ? await selectKeys(visit, resource, keys.filter(Boolean), {
          ...forForm(visit, editor, parent),
          right: 'view',
        })
      : []);
  const editable = await allowed(visit, resource, 'edit', rows);
  const removable = await allowed(visit, resource, 'delete', rows);
  await addLinks(
    visit,
    rows,
    rows.flatMap((row) => linksToShow(visit, editor, row, !editable.includes(row))),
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
      const subject = row ?? (key ? 'unread' : 'new');
      const isLocked = row !== undefined && !editable.includes(row);
      return [
        RowFields(context, { editor, state, subject, isLocked, seen: seen.get(key) }),
        key && Field(state, { name: ROW_KEY, type: 'hidden' }),
        row && !removable.includes(row) && { template: 'resources/kept' },
      ];
    },
  });
  return {
    template: 'resources/inline',
    data: { canCreate: editor.canCreate && keys.length < maxRows, isTabular: fitsOneLine(editor) },
    aggregate: 'array',
    children: [fields],
  };
}

/** A row that was added, and then left alone. */
const isBlank = (visit: Visit, editor: InlineEditor, values: unknown): boolean =>
  listInputs(editor, undefined, values).every(({ attribute }) => {
    const text = postedText(values, attribute.field);
    if (!text || suggestedText(editor.resource, attribute) !== undefined) return true;
    const { kind } = attribute;
    const initial = initialText(visit, attribute) ?? '';
    return text === initial || (kind.isShared && kind.isSame(attribute, text, initial));
  });

async function plan(visit: Visit, editor: InlineEditor, parent: Write, posting: Posting) {
  const { inline, resource } = editor;
  const { field, reference } = inline;
  const { say } = visit.site;
  const list = memberAt(posting.values, field);
  const posted = Array.isArray(list) ? list : [];
  const keys = posted.map((values) => postedText(values, ROW_KEY) || undefined);
  const shown = new Map(posting.baseline.rows[field]);
  const wanted = [...new Set([...shown.keys(), ...keys.flatMap((key) => key ?? [])])];
  const found = parent.before
    ? await selectKeys(visit, resource, wanted, {
        ...forHooks(resource),
        ...forForm(visit, editor, parent.before),
        locks: true,
      })
    : [];
  await addConcealedLinks(visit, resource, found);
  const stored = new Map(found.map((row) => [keyOf(resource, row), row]));

  const writes: Write[] = [];
  for (const [index, values] of posted.entries()) {
    const key = keys[index];
    const before = key === undefined ? undefined : stored.get(key);
    const seen = shown.get(key as string) ?? {};
    const isTouched = editor.attributes.some((attribute) => {
      const text = postedText(values, attribute.field);
      return text !== undefined && mark(text) !== seen[attribute.field];
    });
    if (key !== undefined && !before) {
      const message = say(
        'Someone else has deleted a row that you changed. Save again to add it anew.',
      );
      const forgetKey = () =>
        Reflect.deleteProperty(Object(memberAt(visit.typed, `${field}.${index}`)), ROW_KEY);
      if (isTouched) addConflict(posting, { [field]: [message] }, forgetKey);
      continue;
    }
    if (before && !(await can(visit, resource, 'view', before))) {
      if (isTouched) throw denied(visit, inline);
      continue;
    }
    if (!before && isBlank(visit, editor, values)) continue;
    const row = { editor, prefix: `${field}.${index}.`, before, values, seen };
    const write = await planRow(visit, row, posting);
    const hasEffect = !before || write.values.size > 0;
    reviewRow(visit, row, write, hasEffect, posting);
    if (hasEffect) writes.push({ ...write, parent: { change: parent, reference } });
  }

  const removed: [string, Row][] = [];
  for (const [key, seen] of shown) {
    const row = stored.get(key);
    if (!row || keys.includes(key)) continue;
    removed.push([key, row]);
    const now = describeRow(visit, editor, row).seen;
    if (Object.entries(seen).every(([name, was]) => was === (now[name] ?? was))) continue;
    const message = say(
      'Someone else has changed a row that you removed. Save again to delete it.',
    );
    addConflict(posting, { [field]: [message] }, () => Object.assign(seen, now));
  }
  return [
    ...(await planRemoval(visit, editor, removed, parent, posting)),
    ...inWritingOrder(writes),
  ];
}

export const hasMany: Relation = {
  claims: () => true,
  // Rows with pages of their own, such as an artist's albums, are more than a part of their parent.
  adopt: (child) => ({ resource: withImplicitKey(child), isPart: !child.hasPages }),
  hasRowFields: true,

  async load(visit, editor, parent) {
    const rows = await loadChildren(visit, editor, childrenOf(visit, editor, parent));
    await addConcealedLinks(visit, editor.resource, rows);
    loaded.set(editor, rows);
    const described = rows.flatMap((row) => {
      const key = keyOf(editor.resource, row);
      return key === undefined ? [] : { key, ...describeRow(visit, editor, row) };
    });
    return {
      values: described.map(({ key, values }) => ({ ...values, [ROW_KEY]: key })),
      seen: described.map(({ key, seen }) => [key, seen]),
    };
  },

  Fields: async (context, editor, form, parent) => [
    await InlineRows(context, editor, form, parent),
    parent && (await Pager(context.visit, editor, childrenOf(context.visit, editor, parent))),
  ],

  plan,
};
