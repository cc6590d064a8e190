import { sql } from 'kysely';
import { can } from '../access.js';
import { type Cell, type Column, isDated, isOpaque, type Sql } from '../database/schema.js';
import { constantOf } from '../database/sql-text.js';
import {
  type Attribute,
  asksForInput,
  attributeOf,
  type Inline,
  isShown,
  type Resource,
} from '../model/resource.js';
import { canPick } from '../read/pickers.js';
import { allOf, at, matching, selectRows, sourceOf } from '../read/select.js';
import type { Errors } from '../refusal.js';
import { formText } from '../values/input.js';
import { parseTime } from '../values/time.js';
import { cellOf, cellsOf, type Row, resourceOf, type Site, type Visit } from '../visit.js';

/** The fields that one user has for a table's rows, alone or in their parent's form. */
export interface Editor {
  resource: Resource;
  inline: Inline | undefined;
  attributes: Attribute[];
  /** Foreign keys to tables that the user may not list. */
  closed: Attribute[];
  canCreate: boolean;
}

export interface InlineEditor extends Editor {
  inline: Inline;
}

export interface FormEditors {
  own: Editor;
  inlines: InlineEditor[];
}

async function editorOf(visit: Visit, resource: Resource, inline?: Inline): Promise<Editor> {
  const attributes = resource.attributes.filter(
    ({ isHidden, column }) => !isHidden && !inline?.reference.columns.includes(column),
  );
  const closed: Attribute[] = [];
  for (const attribute of attributes)
    if (attribute.reference && !(await canPick(visit, attribute.reference))) closed.push(attribute);
  return { resource, inline, attributes, closed, canCreate: await can(visit, resource, 'create') };
}

export async function editorsOf(visit: Visit, resource: Resource): Promise<FormEditors> {
  const inlines: InlineEditor[] = [];
  for (const inline of resource.inlines) {
    const editor = { ...(await editorOf(visit, inline.resource, inline)), inline };
    if (
      (await can(visit, inline.resource, 'list')) &&
      !editor.closed.includes(inline.picks as Attribute)
    )
      inlines.push(editor);
  }
  return { own: await editorOf(visit, resource), inlines };
}

/** The fields that can be posted for a row, or for a new one. */
export const writable = (
  { resource, attributes, closed }: Editor,
  row: Row | undefined,
): Attribute[] =>
  attributes.filter((attribute) => {
    const { column, options, reference } = attribute;
    if (column.isComputed || closed.includes(attribute)) return false;
    const isUnreadable = isOpaque(column) && !(column.kind === 'unknown' && asksForInput(options));
    if (
      !reference &&
      (row ? isUnreadable || row.binary?.has(column) : isUnreadable && !column.identifies)
    )
      return false;
    const isKey = resource.key.includes(column);
    return !(options.readOnly ?? (row ? isKey : column.isSerial && isKey && !reference));
  });

/** The columns that a new row needs, but for which its form has no field. */
export const unfillable = (editor: Editor): Attribute[] =>
  editor.resource.attributes.filter((attribute) => {
    const { isNullable, fallback, isSerial, isComputed } = attribute.column;
    if (isNullable || fallback !== undefined || isSerial || isComputed) return false;
    const isInherited = editor.inline?.reference.columns.includes(attribute.column);
    return !isInherited && !writable(editor, undefined).includes(attribute);
  });

export const unfillableMessage = ({ say }: Site): string =>
  say(
    'A new row needs this, but the form has no field for it. Whoever set up this admin can add one in “fields”, or set the value in “beforeSave”.',
  );

/** A column's default, if a person could have typed it. MySQL's zero date is none. */
function typableDefault(column: Column): string | undefined {
  const constant = constantOf(column.fallback);
  const text = constant === undefined ? undefined : (formText(column, constant) as string);
  return isDated(column) && !parseTime(text ?? '') ? undefined : text;
}

/** What a new row's field starts with. */
export function initialText({ column, options }: Attribute): string | undefined {
  if (options.default !== undefined) return String(options.default);
  return typableDefault(column) || undefined;
}

/** What a row's field is given. */
export const textOf = (attribute: Attribute, row: Row): Cell =>
  isShown(attribute) ? formText(attribute.column, cellOf(row, attribute.column)) : null;

/** Whether the field must be filled in. */
export function isRequired({ column, options }: Attribute, isNew: boolean): boolean {
  if (options.type === 'password' && !isNew) return false;
  const constant = typableDefault(column);
  // A blank password is not to be had by accident.
  const mayBeBlank = column.holdsBlank && options.type !== 'password';
  const hasDefault =
    constant === '' ||
    (isNew && (column.isSerial || (column.fallback !== undefined && constant === undefined)));
  return options.required ?? (!column.isNullable && !hasDefault && !mayBeBlank);
}

/** The rows that point to a parent. Of a join table, only those whose other side exists for the user. */
export function belongingTo(visit: Visit, { reference, picks }: Inline, parent: Row): Sql {
  const own = matching(visit, reference.columns, [cellsOf(parent, reference.targets)]);
  const other = picks?.reference && resourceOf(visit, picks.reference.to);
  if (!other?.options.scope) return own;
  const target = at(picks?.reference?.targets[0] as Column, 'r');
  return allOf([
    own,
    sql`exists (select 1 from ${sourceOf(visit, other)} r where ${target} = ${at(picks?.column as Column)})`,
  ]);
}

const MAX_PICKED = 100;
const FORM_BYTES = 70_000;

/** About what a field weighs with its label, its note and its share of the baseline. */
const weightOf = ({ reference, column, options }: Attribute): number =>
  (reference ? 1500 : 600) + 70 * (options.options ?? column.choices ?? []).length;

/** How many rows of an inline one form holds, so that it stays small. */
export function pageSize(
  { own, inlines }: FormEditors,
  { inline, attributes }: InlineEditor,
): number {
  const weigh = (all: Attribute[]): number =>
    all.reduce((sum, attribute) => sum + weightOf(attribute), 400);
  const room = (FORM_BYTES - weigh(own.attributes)) / inlines.length;
  return Math.max(
    3,
    Math.min(MAX_PICKED, Math.floor(room / (inline.picks ? 350 : weigh(attributes)))),
  );
}

export const pageParameter = ({ field }: Inline): string => `${field}.page`;

export function pageNumber({ url }: Visit, inline: Inline): number {
  const given = url.searchParams.get(pageParameter(inline)) ?? '';
  return /^[1-9]\d{0,6}$/.test(given) ? Number(given) : 1;
}

/** The page of an inline's rows that the URL asks for. */
export function inlineRows(
  visit: Visit,
  editors: FormEditors,
  editor: InlineEditor,
  parent: Row,
): Promise<Row[]> {
  const { inline, resource } = editor;
  const limit = pageSize(editors, editor);
  return selectRows(visit, resource, {
    where: belongingTo(visit, inline, parent),
    order: { terms: resource.key.map((column) => at(column)) },
    offset: (pageNumber(visit, inline) - 1) * limit,
    limit,
  });
}

/** One row of a form: where its fields are, and what it was. */
export interface Place {
  editor: Editor;
  /** Goes before its fields' names. */
  prefix: string;
  before: Row | undefined;
}

/** Adds a message to those of some columns' fields that the form has, or else to the row's. */
export function addError(
  errors: Errors,
  { editor, prefix, before }: Place,
  columns: Column[],
  message: string,
): Errors {
  const { inline, resource } = editor;
  const fields = inline?.picks
    ? []
    : writable(editor, before).filter(
        ({ column, options }) => columns.includes(column) && options.type !== 'hidden',
      );
  const labels = inline?.picks ? [] : columns.map((column) => attributeOf(resource, column).label);
  const paths =
    fields.length > 0 ? fields.map(({ field }) => prefix + field) : [inline?.field ?? ''];
  const text =
    fields.length === 0 && labels.length > 0 ? `${labels.join(', ')}: ${message}` : message;
  for (const path of paths) errors[path] = [...new Set([...(errors[path] ?? []), text])];
  return errors;
}
