// A join table, which is edited as one multiple picker of the rows on its other side.
import { sql } from 'kysely';
import { Field } from '../../admin/index.js';
import type { Write } from '../changes/change-set.js';
import { resourceOf, type Visit } from '../context.js';
import type { Cell, Column, Reference } from '../database/schema.js';
import { type InlineEditor, isNeeded, suggestedText, writable } from '../form/editor.js';
import type { Posting } from '../form/plan-row.js';
import { memberAt } from '../form/values.js';
import { BOOKKEEPING } from '../kinds/datetime.js';
import { type Attribute, attributeOf, type Resource } from '../model/resource.js';
import { forHooks, selectMatching, sourceOf } from '../read/gate.js';
import { allOf, at, pointingTo } from '../read/sql.js';
import { addErrors } from '../refusal.js';
import { cellOf, type Row } from '../row.js';
import { findChoices, findTargets, isByKey, optionValue, storedChoice } from './belongs-to.js';
import {
  type Children,
  denied,
  loadChildren,
  Pager,
  planRemoval,
  wholeInline,
} from './children.js';
import type { Link, Relation } from './relation.js';

type Picked = Attribute & { reference: Reference };

/** Nobody needs to be asked for its value: it is the row's own id, or says when the row was made. */
function isAutomatic(resource: Resource, attribute: Attribute): boolean {
  const { column, reference } = attribute;
  if (column.isSerial || column.isComputed) return true;
  const isOwn =
    BOOKKEEPING.test(column.name) ||
    (!reference && resource.key.length === 1 && resource.key[0] === column);
  return (
    isOwn &&
    !reference &&
    (!isNeeded(attribute) || suggestedText(resource, attribute) !== undefined)
  );
}

/** The column that points to the other side, if the table holds nothing else of its own. */
function findPicked({ resource, reference }: Link): Picked | undefined {
  const [other, ...more] = resource.attributes.filter(
    (it) => !reference.columns.includes(it.column) && !isAutomatic(resource, it),
  );
  return other?.reference && !other.isHidden && more.length === 0 ? (other as Picked) : undefined;
}

const pickedBy = ({ inline }: InlineEditor): Picked => findPicked(inline) as Picked;

const isOffered = (editor: InlineEditor): boolean =>
  editor.pickable.includes(pickedBy(editor).reference);

const isReadOnly = (editor: InlineEditor): boolean =>
  !writable(editor, undefined).includes(pickedBy(editor)) ||
  editor.inline.reference.columns.some((it) => attributeOf(editor.resource, it).options.readOnly);

/** A parent's links, of which the other side exists for the user. */
function linksOf(visit: Visit, editor: InlineEditor, parent: Row): Children {
  const { column, reference } = pickedBy(editor);
  const other = resourceOf(visit, reference.to);
  const conditions = [pointingTo(visit, editor.inline.reference, [parent])];
  if (other.options.scope)
    conditions.push(
      sql`exists (select 1 from ${sourceOf(visit, other)} r where ${at(reference.targets[0] as Column, 'r')} = ${at(column)})`,
    );
  return { where: allOf(conditions), weight: 350, texts: [] };
}

/** The picker's values for the page of links that the form shows. */
async function loadValues(visit: Visit, editor: InlineEditor, parent: Row): Promise<string[]> {
  const { column, reference } = pickedBy(editor);
  const rows = await loadChildren(visit, editor, linksOf(visit, editor, parent));
  const values = rows.map((row) => storedChoice(visit, reference, row));
  const keyed = rows.filter((_row, index) => isByKey(values[index] ?? ''));
  const targetOf = await findTargets(
    visit,
    reference,
    keyed.map((row) => [cellOf(row, column)]),
  );
  const all = rows.map((row, index) => {
    if (!keyed.includes(row)) return values[index];
    const target = targetOf([cellOf(row, column)]);
    return target && optionValue(visit, reference, target);
  });
  return [...new Set(all.filter((value) => typeof value === 'string'))];
}

function automaticValues({ site }: Visit, { resource, inline }: InlineEditor): [Column, Cell][] {
  return resource.attributes.flatMap((attribute): [Column, Cell][] => {
    const { column, kind } = attribute;
    const text = !inline.reference.columns.includes(column) && suggestedText(resource, attribute);
    const read = text && kind.parse(attribute, text, site, null);
    return read && 'cell' in read ? [[column, read.cell]] : [];
  });
}

/** Only what the person added or took away counts, so two people's choices do not undo each other. */
async function plan(visit: Visit, editor: InlineEditor, parent: Write, posting: Posting) {
  const { inline, resource } = editor;
  const { column, reference } = pickedBy(editor);
  const { before } = parent;
  const posted = memberAt(posting.values, inline.field);
  if (posted === undefined || !isOffered(editor)) return [];
  const items = [posted].flat().filter((value) => value !== null && value !== '');
  const picked = new Set(
    items.map((value) => (typeof value === 'object' ? JSON.stringify(value) : `${value}`)),
  );
  const seen = posting.baseline.rows[inline.field]?.map(([value]) => value);
  const shown = new Set(before && (seen ?? (await loadValues(visit, editor, before))));
  const added = [...picked].filter((value) => !shown.has(value));
  const dropped = [...shown].filter((value) => !picked.has(value));
  if (added.length + dropped.length === 0) return [];
  if (isReadOnly(editor)) throw denied(visit, inline);

  const choiceOf = await findChoices(visit, reference, [...added, ...dropped].filter(isByKey));
  const cellFor = (value: string): Cell => {
    const target = isByKey(value) ? choiceOf(value) : undefined;
    return target ? cellOf(target, reference.targets[0] as Column) : isByKey(value) ? null : value;
  };
  const links = before
    ? await selectMatching(
        visit,
        resource,
        [column],
        [...added, ...dropped].map((it) => [cellFor(it)]),
        {
          ...forHooks(resource),
          where: linksOf(visit, editor, before).where,
          locks: true,
        },
      )
    : [];
  const linksTo = (value: string): Row[] =>
    links.filter((row) => cellOf(row, column) === cellFor(value));

  if (added.some((value) => cellFor(value) === null))
    addErrors(posting.errors, { [inline.field]: [visit.site.say('Choose one that exists.')] });
  const inserts = added
    .filter((value) => cellFor(value) !== null && linksTo(value).length === 0)
    .map(
      (value): Write => ({
        type: 'insert',
        resource,
        before: undefined,
        values: new Map([...automaticValues(visit, editor), [column, cellFor(value)]]),
        parent: { change: parent, reference: inline.reference },
        origin: wholeInline(inline),
      }),
    );
  const removed = dropped.flatMap((value) =>
    linksTo(value).map((row): [string, Row] => [value, row]),
  );
  return [...(await planRemoval(visit, editor, removed, parent, posting)), ...inserts];
}

export const manyToMany: Relation = {
  claims: (link) => findPicked(link) !== undefined,

  adopt(child, reference) {
    const { column } = findPicked({ resource: child, reference }) as Picked;
    const keyed = { ...child, hasPages: false, key: [...reference.columns, column] };
    return { resource: child.key.length > 0 ? child : keyed, isPart: true };
  },

  hasRowFields: false,

  async load(visit, editor, parent) {
    const values = isOffered(editor) ? await loadValues(visit, editor, parent) : [];
    return { values, seen: values.map((value) => [value, {}]) };
  },

  async Fields({ visit, searchFor }, editor, form, parent) {
    if (!isOffered(editor)) return undefined;
    const { reference, options } = pickedBy(editor);
    return [
      Field(form, {
        name: editor.inline.field,
        label:
          editor.resource.options.label ?? options.label ?? resourceOf(visit, reference.to).label,
        multiple: true,
        search: searchFor(reference),
        attributes: isReadOnly(editor) ? { disabled: true } : undefined,
      }),
      parent && (await Pager(visit, editor, linksOf(visit, editor, parent))),
    ];
  },

  plan,
};
