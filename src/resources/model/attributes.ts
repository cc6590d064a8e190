import type { Column, Table } from '../database/schema.js';
import { findKind } from '../kinds/index.js';
import type { ResourceField } from '../options.js';
import { unknownName } from './check-options.js';
import { fieldName, makeLabel } from './names.js';
import { type Attribute, asksForInput, type Options } from './resource.js';
import { isNamedLikeSecret } from './secrets.js';

export type OptionsByTable = (table: Table) => Options;

const fieldOptions = ({ fields = {} }: Options, { name }: Column): ResourceField =>
  (Object.hasOwn(fields, name) && fields[name]) || {};

/** A field's type says what a plain column holds, as SQLite's often leave open. */
function refineCategory(column: Column, { type }: ResourceField): void {
  if (type === 'checkbox' && column.category === 'integer') column.category = 'boolean';
  if (type === 'number' && column.range)
    Object.assign(column, { category: 'integer', spelling: undefined });
  if (column.category !== 'text') return;
  if (type === 'date') column.category = 'date';
  if (type === 'datetime-local') column.category = 'datetime';
}

/** A field that is asked for and cannot be given must not just be missing. */
function checkInput({ column, options, kind }: Attribute, where: string): void {
  if (column.isComputed && options.readOnly === false)
    throw new TypeError(`${where} cannot be edited, since the database computes it.`);
  if (kind.editing === 'never' && !column.identifies && asksForInput(options))
    throw new TypeError(
      `${where} cannot be edited, since it holds binary data. Leave out \`type\` and \`readOnly\`.`,
    );
}

const isSecret = (column: Column, table: Table): boolean =>
  findKind({ column, options: {} }).mayBeSecret && isNamedLikeSecret(column, table);

function buildAttribute(table: Table, column: Column, optionsFor: OptionsByTable): Attribute {
  const options = fieldOptions(optionsFor(table), column);
  refineCategory(column, options);
  const reference = table.references.find(
    ({ columns }) => columns.length === 1 && columns[0] === column,
  );
  const targets = table.references.flatMap(({ columns, to, targets }) =>
    columns.includes(column) ? { to, target: targets[columns.indexOf(column)] as Column } : [],
  );
  const holdsSecret =
    isSecret(column, table) || targets.some(({ to, target }) => isSecret(target, to));
  // A primary key is in every link to its row, so hiding it keeps nothing from anyone.
  const pointsToHidden = targets.some(({ to, target }) => {
    const { hidden, type } = fieldOptions(optionsFor(to), target);
    return (hidden || type === 'password') && !to.key.includes(target);
  });
  const isConcealed = pointsToHidden && options.hidden !== false;
  const isListed = optionsFor(table).list?.some((entry) =>
    typeof entry === 'string'
      ? entry === column.name
      : entry.key === column.name && !entry.value && !entry.cell,
  );
  return {
    column,
    options,
    kind: findKind({ column, options }),
    reference,
    label: options.label ?? makeLabel(column.name, reference !== undefined),
    field: fieldName(
      column.name,
      table.columns.map(({ name }) => name),
    ),
    isSecret: holdsSecret || (isConcealed && table.key.includes(column)),
    isConcealed,
    isHidden:
      options.hidden ??
      ((holdsSecret && options.type === undefined && !isListed) ||
        (isConcealed && (!reference?.to.key.length || table.key.includes(column)))),
  };
}

export function buildAttributes(table: Table, optionsFor: OptionsByTable): Attribute[] {
  const where = `resources.${table.name}.fields`;
  const names = table.columns.map(({ name }) => name);
  for (const name of Object.keys(optionsFor(table).fields ?? {}))
    if (!names.includes(name)) throw unknownName('column', name, where, names);
  const attributes = table.columns.map((column) => buildAttribute(table, column, optionsFor));
  for (const attribute of attributes) checkInput(attribute, `${where}.${attribute.column.name}`);
  // Both `author` and `author_id` would be "Author".
  const clashing = attributes.filter((it) =>
    attributes.some((other) => other !== it && other.label === it.label),
  );
  for (const attribute of clashing)
    attribute.label = attribute.options.label ?? attribute.column.name;
  return attributes;
}
