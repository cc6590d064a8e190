// What the relations share: a form holds one page of a parent's children, and may remove some.
import { sql } from 'kysely';
import type { Renderable } from '../../index.js';
import { formatDecimal } from '../../values/decimal.js';
import type { Delete, Origin, Write } from '../changes/change-set.js';
import { listDeletes } from '../changes/delete-order.js';
import { planDeletion } from '../changes/deletion.js';
import type { Visit } from '../context.js';
import type { Extent } from '../database/dialect.js';
import type { Column, Sql } from '../database/schema.js';
import type { InlineEditor } from '../form/editor.js';
import type { Posting } from '../form/plan-row.js';
import type { Inline } from '../model/resource.js';
import { allowed } from '../read/access.js';
import { countRows, selectRows } from '../read/gate.js';
import { PAGE } from '../read/records.js';
import { at } from '../read/sql.js';
import { titleOf } from '../read/titles.js';
import { addErrors, forbidden, Refusal } from '../refusal.js';
import type { Row } from '../row.js';

const MAX_ROWS = 100;
const MIN_ROWS = 3;
const MAX_COUNTED = 10_000;
/** What escaping adds to a text, for one as full of quotes as JSON. */
const ESCAPED = 2;

/** The children that a form shows. */
export interface Children {
  where: Sql;
  /** The bytes that one of them takes in the form, without its texts. */
  weight: number;
  /** The columns whose texts are in the form, and may be long. */
  texts: Column[];
}

/** The parameter that asks for a form with whole texts, however large that makes it. */
const wholeParameter = ({ field }: Inline): string => `${field}.whole`;

/** A text that would fill the form by itself is cut, and only shown. */
export function extentFor(
  { url }: Visit,
  { inline, room }: InlineEditor,
  { texts }: Children,
): Extent {
  if (url.searchParams.has(wholeParameter(inline)) || texts.length === 0) return PAGE;
  return { ...PAGE, text: 1000 * Math.max(2, Math.floor(room / ESCAPED / texts.length / 1000)) };
}

const pageParameter = ({ field }: Inline): string => `${field}.page`;

async function measure(visit: Visit, editor: InlineEditor, children: Children) {
  const { where, weight, texts } = children;
  const { inline, resource, room } = editor;
  const given = visit.url.searchParams.get(pageParameter(inline)) ?? '';
  const page = /^[1-9]\d{0,6}$/.test(given) ? Number(given) : 1;
  const limit = page * MAX_ROWS + MAX_COUNTED;
  const sizes = texts.map((it) => sql`coalesce(${visit.site.dialect.values.size(it, at(it))}, 0)`);
  const figure = texts.length > 0 ? sql`max(${sql.join(sizes, sql` + `)})` : undefined;
  const found = await countRows(visit, resource, { where, limit, columns: texts, figure });
  const { text } = extentFor(visit, editor, children);
  const longest = ESCAPED * Math.min(found.figure, texts.length * text);
  const fitting = Math.floor(room / (weight + longest));
  const size = Math.min(MAX_ROWS, Math.max(longest > weight ? 1 : MIN_ROWS, fitting));
  return {
    page,
    size,
    total: found.count,
    isCapped: found.count === limit,
    mayBeCut: text < PAGE.text && found.figure > text,
  };
}

const measured = new WeakMap<InlineEditor, ReturnType<typeof measure>>();

/** The page that the URL asks for. It has as many rows as keep the form small, by the longest of them. */
function findPage(visit: Visit, editor: InlineEditor, children: Children) {
  const page = measured.get(editor) ?? measure(visit, editor, children);
  measured.set(editor, page);
  return page;
}

export async function loadChildren(visit: Visit, editor: InlineEditor, children: Children) {
  const { resource } = editor;
  const { page, size } = await findPage(visit, editor, children);
  return selectRows(visit, resource, {
    where: children.where,
    order: { terms: resource.key.map((column) => at(column)) },
    offset: (page - 1) * size,
    limit: size,
    extent: extentFor(visit, editor, children),
    right: 'view',
  });
}

export async function Pager(
  visit: Visit,
  editor: InlineEditor,
  children: Children,
): Promise<Renderable | undefined> {
  const { page, size, total, isCapped, mayBeCut } = await findPage(visit, editor, children);
  if (page === 1 && total <= size && !mayBeCut) return undefined;
  const link = (to: number, name = pageParameter(editor.inline)): string => {
    const query = new URLSearchParams(visit.url.search);
    query.set(name, `${to}`);
    return `?${query}`;
  };
  const data = {
    from: Math.min(total, (page - 1) * size + 1),
    to: Math.min(total, page * size),
    total: formatDecimal(`${total}`, visit.site.locale) + (isCapped ? '+' : ''),
    previous: page > 1 && link(page - 1),
    next: page * size < total && link(page + 1),
    whole: mayBeCut && link(1, wholeParameter(editor.inline)),
  };
  return { template: 'resources/inline-pages', data };
}

/** Messages about an inline as a whole. */
export const wholeInline = ({ field }: Inline): Origin => ({
  blame: (_columns, message) => ({ [field]: [message] }),
});

export const denied = (visit: Visit, { field }: Inline): Refusal =>
  new Refusal(403, { [field]: [forbidden(visit).message] });

/** `rows` are those that the person removed, by their names in the baseline. */
export async function planRemoval(
  visit: Visit,
  { inline, resource }: InlineEditor,
  rows: [name: string, row: Row][],
  parent: Write,
  { errors, baseline }: Posting,
): Promise<Delete[]> {
  if (rows.length === 0) return [];
  const { field, reference } = inline;
  const removed = rows.map(([, row]) => row);
  // Before the plan, whose obstacles would name them.
  if ((await allowed(visit, resource, 'view', removed)).length < removed.length)
    throw denied(visit, inline);
  const deletion = await planDeletion(visit, resource, removed);
  if (deletion.obstacle) {
    const titles = removed.slice(0, 5).map((row) => titleOf(visit, resource, row));
    addErrors(errors, { [field]: [`${titles.join(', ')}: ${deletion.obstacle}`] });
    // The form cannot put them back, so it stops asking for their removal.
    const kept = new Set(rows.map(([name]) => name));
    baseline.rows[field] = (baseline.rows[field] ?? []).filter(([name]) => !kept.has(name));
  }
  const own = { origin: wholeInline(inline), parent: { change: parent, reference } };
  return listDeletes(visit, deletion, own);
}
