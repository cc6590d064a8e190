// Which columns one user may fill in, and what each needs.
import type { Origin } from '../changes/change-set.js';
import type { Visit } from '../context.js';
import type { Reference } from '../database/schema.js';
import { parseConstant } from '../database/sql-text.js';
import {
  type Attribute,
  asksForInput,
  attributeOf,
  type Inline,
  type Resource,
} from '../model/resource.js';
import { can } from '../read/access.js';
import { canPick } from '../relations/belongs-to.js';
import type { Row } from '../row.js';

/** The fields that one user has for a table's rows, alone or in their parent's form. */
export interface Editor {
  resource: Resource;
  inline: Inline | undefined;
  attributes: Attribute[];
  /** The foreign keys to tables that the user may list. */
  pickable: Reference[];
  canCreate: boolean;
}

export interface InlineEditor extends Editor {
  inline: Inline;
  /** The bytes of the form that its rows may fill. */
  room: number;
}

export interface Editors {
  own: Editor;
  inlines: InlineEditor[];
}

const FORM_BYTES = 70_000;

/** About what some fields weigh with their labels, their notes and their share of the baseline. */
export const weigh = (attributes: Attribute[]): number =>
  attributes.reduce(
    (sum, { reference, column, options }) =>
      sum + (reference ? 1500 : 600) + 70 * (options.options ?? column.choices ?? []).length,
    400,
  );

async function buildEditor(visit: Visit, resource: Resource, inline?: Inline): Promise<Editor> {
  const attributes = resource.attributes.filter(
    ({ isHidden, column }) => !isHidden && !inline?.reference.columns.includes(column),
  );
  const pickable: Reference[] = [];
  for (const reference of resource.table.references)
    if (reference !== inline?.reference && (await canPick(visit, reference)))
      pickable.push(reference);
  return {
    resource,
    inline,
    attributes,
    pickable,
    canCreate: await can(visit, resource, 'create'),
  };
}

export async function buildEditors(visit: Visit, resource: Resource): Promise<Editors> {
  const own = await buildEditor(visit, resource);
  const room = (FORM_BYTES - weigh(own.attributes)) / resource.inlines.length;
  const inlines: InlineEditor[] = [];
  for (const inline of resource.inlines)
    if (await can(visit, inline.resource, 'list'))
      inlines.push({ ...(await buildEditor(visit, inline.resource, inline)), inline, room });
  return { own, inlines };
}

/** The columns that can be posted for a row, or for a new one. */
export const writable = (editor: Editor, row: Row | undefined): Attribute[] =>
  editor.attributes.filter(({ column, options, reference, kind }) => {
    if (column.isComputed || (row ? column.canUpdate : column.canInsert) === false) return false;
    if (reference && !editor.pickable.includes(reference)) return false;
    const hasControl =
      kind.editing === 'always' || (kind.editing === 'on request' && asksForInput(options));
    const isTypable = row
      ? hasControl && !row.binary?.has(column)
      : hasControl || column.identifies;
    if (!reference && !isTypable) return false;
    const isKey = editor.resource.key.includes(column);
    return !(options.readOnly ?? (row ? isKey : column.isSerial && isKey));
  });

/** A new row cannot do without a value for it. */
export const isNeeded = ({ column }: Attribute): boolean =>
  !column.isNullable && column.defaultSql === undefined && !column.isSerial && !column.isComputed;

/** The columns that a new row needs, but for which its form has no field. */
export function unfillable(editor: Editor): Attribute[] {
  const open = writable(editor, undefined);
  return editor.resource.attributes.filter(
    (it) =>
      isNeeded(it) && !open.includes(it) && !editor.inline?.reference.columns.includes(it.column),
  );
}

/** A column's default, if a person could have typed it. MySQL's zero date is none. */
function typableDefault({ site }: Visit, attribute: Attribute): string | undefined {
  const { column, kind } = attribute;
  const constant = parseConstant(column.defaultSql);
  if (constant === undefined || column.identifies) return constant;
  const text = kind.edit(attribute, constant);
  const isBlank = constant === kind.blank?.(attribute)?.cell;
  return isBlank || 'cell' in kind.parse(attribute, text, site, null) ? text : undefined;
}

/** What a new row's field starts with, by its own default or its column's. */
export function initialText(visit: Visit, attribute: Attribute): string | undefined {
  const given = attribute.options.default;
  return given === undefined ? typableDefault(visit, attribute) || undefined : String(given);
}

/** A ready-made value for a column that an ORM would have filled, such as `id` or `created_at`. */
export const suggestedText = ({ key }: Resource, attribute: Attribute): string | undefined =>
  isNeeded(attribute) && !attribute.reference
    ? attribute.kind.suggest?.(attribute, key.length === 1 && key[0] === attribute.column)
    : undefined;

/** Whether the field must be filled in. */
export function isRequired(visit: Visit, attribute: Attribute, isNew: boolean): boolean {
  const { column, options, kind } = attribute;
  if (options.type === 'password' && !isNew) return false;
  const constant = typableDefault(visit, attribute);
  // A blank password is not to be had by accident.
  const mayBeBlank = kind.blank?.(attribute)?.isEnough && options.type !== 'password';
  const hasDefault =
    constant === '' ||
    (isNew && (column.isSerial || (column.defaultSql !== undefined && constant === undefined)));
  return options.required ?? (!column.isNullable && !hasDefault && !mayBeBlank);
}

/** One row of a form. A message goes to those of its columns' fields that the form has, or else to the row. */
export function originOf(
  editor: Editor,
  prefix = '',
  before?: Row,
  controls: Attribute[] = [],
): Origin {
  const { inline, resource } = editor;
  return {
    unfillable: before ? [] : unfillable(editor).map(({ column }) => column),
    blame(columns, message) {
      const fields = controls.filter(
        ({ column, options }) => columns.includes(column) && options.type !== 'hidden',
      );
      if (fields.length > 0)
        return Object.fromEntries(fields.map(({ field }) => [prefix + field, [message]]));
      const labels = columns.map((column) => attributeOf(resource, column).label).join(', ');
      return { [inline?.field ?? '']: [labels ? `${labels}: ${message}` : message] };
    },
  };
}
