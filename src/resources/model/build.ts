import { type Column, isOpaque, isSortable, type Table } from '../database/schema.js';
import type { ResourceField } from '../options.js';
import {
  columnsReadBy,
  defaultFilters,
  defaultList,
  defaultSearch,
  guessTitle,
} from './defaults.js';
import { checkOptions, fieldName, isSecret, labelOf, singularOf, unknownName } from './names.js';
import {
  type Attribute,
  asksForInput,
  attributeOf,
  type GivenOptions,
  type Inline,
  isShown,
  type Listed,
  type Options,
  type Resource,
} from './resource.js';

const OPTIONS: Record<keyof Options, string> = {
  label: 'string',
  singular: 'string',
  title: 'string or function',
  list: 'list',
  search: 'list',
  filters: 'list',
  sort: 'string',
  fields: 'object',
  inline: 'list',
  actions: 'object',
  can: 'function',
  scope: 'function',
  beforeSave: 'function',
  afterSave: 'function',
  afterDelete: 'function',
  pages: 'object or boolean',
};

const FIELD_OPTIONS: Record<keyof ResourceField, string> = {
  label: 'string',
  type: 'string',
  options: 'list',
  search: 'function',
  multiple: 'boolean',
  default: 'string or number',
  timeZone: 'string',
  required: 'boolean',
  help: 'string',
  width: 'number',
  refreshes: 'string',
  attributes: 'object',
  readOnly: 'boolean',
  hidden: 'boolean',
  schema: 'object or function',
};

const PAGES = { list: 'function', view: 'function', form: 'function' };
const ACTION = { label: 'string', confirm: 'string', run: 'function' };
const PERMISSIONS = ['list', 'view', 'create', 'edit', 'delete', 'export'];

/** A field's type says what a plain column holds, as SQLite's often leave open. */
function refineKind(column: Column, { type }: ResourceField): void {
  if (type === 'checkbox' && column.kind === 'integer') column.kind = 'boolean';
  if (column.kind !== 'text') return;
  if (type === 'date') column.kind = 'date';
  if (type === 'datetime-local') column.kind = 'datetime';
}

/** A field that is asked for and cannot be given must not just be missing. */
function checkInput(column: Column, field: ResourceField, where: string): void {
  if (column.isComputed && field.readOnly === false)
    throw new TypeError(`${where} cannot be edited, since the database computes it.`);
  if (column.kind === 'binary' && !column.identifies && asksForInput(field))
    throw new TypeError(
      `${where} cannot be edited, since it holds binary data. Leave out \`type\` and \`readOnly\`.`,
    );
}

function attributesOf(
  table: Table,
  { fields = {}, list = [] }: Options,
  where: string,
): Attribute[] {
  const names = table.columns.map(({ name }) => name);
  for (const [name, field = {}] of Object.entries(fields)) {
    if (!names.includes(name)) throw unknownName('column', name, `${where}.fields`, names);
    checkOptions(field, FIELD_OPTIONS, `${where}.fields.${name}`);
    if (field.schema && !field.schema['~standard'])
      throw new TypeError(
        `${where}.fields.${name}.schema must be a Standard Schema, such as Zod's.`,
      );
    if (field.type === 'file' || field.multiple)
      throw new TypeError(
        `${where}.fields.${name}: a column takes one value, not a file or a list.`,
      );
  }
  const attributes = table.columns.map((column): Attribute => {
    const given = Object.hasOwn(fields, column.name) ? fields[column.name] : undefined;
    const reference = table.references.find(
      ({ columns }) => columns.length === 1 && columns[0] === column,
    );
    refineKind(column, given ?? {});
    checkInput(column, given ?? {}, `${where}.fields.${column.name}`);
    const holdsSecret = [column, ...(reference?.targets ?? [])].some(isSecret);
    const isListed = list.some((entry) =>
      typeof entry === 'string'
        ? entry === column.name
        : entry.key === column.name && !entry.value && !entry.cell,
    );
    return {
      column,
      reference,
      label: given?.label ?? labelOf(column.name, reference !== undefined),
      field: fieldName(column.name, names),
      options: given ?? {},
      isSecret: holdsSecret,
      isHidden: given?.hidden ?? (holdsSecret && given?.type === undefined && !isListed),
    };
  });
  // Both `author` and `author_id` would be "Author".
  const clashing = attributes.filter((it) =>
    attributes.some((other) => other !== it && other.label === it.label),
  );
  for (const attribute of clashing)
    attribute.label = attribute.options.label ?? attribute.column.name;
  return attributes;
}

function actionsOf({ actions = {} }: Options, where: string): Resource['actions'] {
  return new Map(
    Object.entries(actions).map(([name, given]) => {
      const action = typeof given === 'function' ? { run: given } : given;
      checkOptions(action, ACTION, `${where}.actions.${name}`);
      if (!action.run) throw new TypeError(`${where}.actions.${name} needs a function \`run\`.`);
      if (PERMISSIONS.includes(name))
        throw new TypeError(
          `${where}.actions: \`can\` has another use for "${name}". Rename the action.`,
        );
      return [name, { ...action, label: action.label ?? labelOf(name) }];
    }),
  );
}

function resourceOf(table: Table, given: GivenOptions | undefined): Resource {
  const where = `resources.${table.name}`;
  checkOptions(given ?? {}, OPTIONS, where);
  const options: Options = { ...given, pages: given?.pages || undefined };
  checkOptions(options.pages ?? {}, PAGES, `${where}.pages`);
  const attributes = attributesOf(table, options, where);
  const find = (name: string) => attributes.find(({ column }) => column.name === name);
  const named = (option: string, name: string, fits = (_column: Column) => true): Attribute => {
    const found = find(name);
    if (!found)
      throw unknownName(
        'column',
        name,
        `${where}.${option}`,
        table.columns.map((it) => it.name),
      );
    if (fits(found.column)) return found;
    throw new TypeError(
      `${where}.${option} cannot use "${name}", which is of the type ${found.column.type}.`,
    );
  };
  const { title, sort } = options;
  if (sort !== undefined) named('sort', find(sort) ? sort : sort.replace(/^-/, ''), isSortable);

  const isOpen = (column: Column): boolean => isShown(find(column.name) as Attribute);
  const read =
    typeof title === 'function'
      ? columnsReadBy(title, table).filter((it) => isOpen(it) && isSortable(it))
      : [];
  const titleColumns =
    typeof title === 'string'
      ? [named('title', title, isSortable).column]
      : read.length > 0
        ? read
        : guessTitle(table, attributes);
  const list: Listed[] =
    options.list?.map((entry) => {
      if (typeof entry === 'string') return { attribute: named('list', entry), own: undefined };
      if (!entry.value && !entry.cell) return { attribute: named('list', entry.key), own: entry };
      // A cell that masks a secret must not have it sorted by, or exported.
      const attribute = find(entry.key);
      return {
        attribute: attribute?.isSecret && attribute.isHidden ? undefined : attribute,
        own: entry,
      };
    }) ??
    defaultList(table, attributes, titleColumns).map((attribute) => ({
      attribute,
      own: undefined,
    }));
  const listed = list.flatMap(({ attribute }) => attribute ?? []);
  const canFilter = (column: Column): boolean => isSortable(column) || column.identifies;
  // A key is in every link to its row, so a secret one cannot serve.
  const hasKey = !table.isView && table.key.every((it) => isOpen(it) || !isSecret(it));
  const { can, beforeSave, afterSave, afterDelete, pages, actions } = options;

  return {
    table,
    hasPages: given !== undefined && given.pages !== false,
    label: options.label ?? labelOf(table.name),
    singular: options.singular ?? options.label ?? singularOf(labelOf(table.name)),
    options,
    attributes,
    key: hasKey ? table.key : [],
    titleColumns,
    list,
    search:
      options.search?.map((name) =>
        named('search', name, (it) => !isOpaque(it) || it.identifies),
      ) ?? defaultSearch(table, attributes, listed),
    filters:
      options.filters?.map((name) => named('filters', name, canFilter)) ??
      defaultFilters(attributes),
    inlines: [],
    actions: actionsOf(options, where),
    needsData:
      typeof title === 'function' ||
      list.some(({ own }) => own?.value || own?.cell) ||
      [can, beforeSave, afterSave, afterDelete, pages, actions].some(Boolean),
  };
}

function inlineOf(parent: Resource, name: string, resources: Map<Table, Resource>): Inline {
  const where = `resources.${parent.table.name}.inline`;
  const { referrers, columns } = parent.table;
  const fullName = ({ from, columns: [first] }: Inline['reference']) =>
    `${from.name}.${first?.name}`;
  const matches = referrers.filter((it) => it.from.name === name || fullName(it) === name);
  const [reference] = matches;
  if (!reference)
    throw unknownName(
      `table with a foreign key to ${parent.table.name} called`,
      name,
      where,
      referrers.map(({ from }) => from.name),
    );
  if (matches.length > 1)
    throw new TypeError(
      `${where}: "${name}" points here more than once. Write ${matches.map((it) => `"${fullName(it)}"`).join(' or ')}.`,
    );

  const child = resources.get(reference.from) as Resource;
  const others = child.table.columns.filter(
    (it) => !reference.columns.includes(it) && !it.isSerial,
  );
  const other = others.length === 1 ? attributeOf(child, others[0] as Column) : undefined;
  const picks = other?.reference && !other.isHidden ? other : undefined;
  if (!picks && child.key.length === 0)
    throw new TypeError(`${where}: "${name}" has no primary key, so its rows cannot be edited.`);
  const names = columns.map((column) => column.name);
  const isTaken = names.some((taken) => `${taken}.`.startsWith(`${name}.`));
  return {
    resource:
      picks && child.key.length === 0
        ? { ...child, key: [...reference.columns, picks.column] }
        : child,
    reference,
    field: fieldName(isTaken ? `${name} rows` : name, names).replaceAll('.', '%2e'),
    picks,
  };
}

/** A resource for each table, with those that have pages first, in the order given. */
export function buildResources(
  tables: Table[],
  given: Record<string, GivenOptions | undefined> | undefined,
): Map<Table, Resource> {
  const names = tables.map(({ name }) => name);
  const resources = new Map<Table, Resource>();
  for (const [name, options] of Object.entries(given ?? {})) {
    const table = tables[names.indexOf(name)];
    if (!table) throw unknownName('table', name, 'resources', names);
    resources.set(table, resourceOf(table, options));
  }
  for (const table of tables)
    if (!resources.has(table)) resources.set(table, resourceOf(table, given ? undefined : {}));
  for (const resource of resources.values())
    resource.inlines = (resource.options.inline ?? []).map((name) =>
      inlineOf(resource, name, resources),
    );
  return resources;
}
