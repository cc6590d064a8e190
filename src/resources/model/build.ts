import type { Column, Reference, Table } from '../database/schema.js';
import { findRelation } from '../relations/index.js';
import { buildAttributes, type OptionsByTable } from './attributes.js';
import { checkResource, unknownName } from './check-options.js';
import {
  columnsReadBy,
  defaultFilters,
  defaultList,
  defaultSearch,
  guessSpareTitles,
  guessTitle,
} from './defaults.js';
import { fieldName, makeLabel, makeSingular } from './names.js';
import {
  type Attribute,
  attributeOf,
  attributesIn,
  type GivenOptions,
  type Inline,
  isShown,
  type Listed,
  type Options,
  type Resource,
  type Resources,
} from './resource.js';

export type GivenResources = Record<string, GivenOptions | undefined>;

/** Gives a table that has no primary key the one that the options name. */
function declareKey(table: Table, names: readonly string[]): void {
  const where = `resources.${table.name}.key`;
  if (table.key.length > 0) throw new TypeError(`${where}: this table has a primary key.`);
  const known = [...table.columns, ...(table.implicitKey ? [table.implicitKey] : [])];
  table.key = names.map((name) => {
    const column = known.find((it) => it.name === name || (it.isImplicit && name === 'rowid'));
    if (column) return column;
    throw unknownName(
      'column',
      name,
      where,
      known.map((it) => it.name),
    );
  });
  for (const column of table.key) column.identifies = true;
  table.columns = [...new Set([...table.key.filter((it) => it.isImplicit), ...table.columns])];
}

type Finder = (option: string, name: string, fits?: (it: Attribute) => boolean) => Attribute;

/** Finds the columns that options name. */
const createFinder =
  (table: Table, attributes: Attribute[]): Finder =>
  (option, name, fits = () => true) => {
    const where = `resources.${table.name}.${option}`;
    const names = table.columns.map((column) => column.name);
    const found = attributes[names.indexOf(name)];
    if (!found) throw unknownName('column', name, where, names);
    if (fits(found)) return found;
    throw new TypeError(
      `${where} cannot use "${name}", which is of the type ${found.column.type}.`,
    );
  };

const isSortable = ({ kind }: Attribute): boolean => kind.isSortable;

function buildTitle(table: Table, { title }: Options, attributes: Attribute[], find: Finder) {
  if (typeof title === 'string') return [find('title', title, isSortable).column];
  const read = (title ? columnsReadBy(title, table) : []).filter((column) => {
    const attribute = attributeOf({ attributes }, column);
    return isShown(attribute) && !attribute.isConcealed && isSortable(attribute);
  });
  return read.length > 0 ? read : guessTitle(table, attributes);
}

function buildList(list: NonNullable<Options['list']>, attributes: Attribute[], find: Finder) {
  return list.map((entry): Listed => {
    if (typeof entry === 'string') return { attribute: find('list', entry), own: undefined };
    if (!entry.value && !entry.cell) return { attribute: find('list', entry.key), own: entry };
    const attribute = attributes.find(({ column }) => column.name === entry.key);
    // A cell that masks a hidden value must not have it sorted by, or exported.
    return attribute && !isShown(attribute)
      ? { attribute: undefined, own: { label: attribute.label, ...entry }, isMasked: true }
      : { attribute, own: entry };
  });
}

function buildResource(table: Table, optionsFor: OptionsByTable, hasPages: boolean): Resource {
  const options = optionsFor(table);
  const attributes = buildAttributes(table, optionsFor);
  const find = createFinder(table, attributes);
  const { sort } = options;
  if (sort !== undefined) {
    const isName = table.columns.some(({ name }) => name === sort);
    find('sort', isName ? sort : sort.replace(/^-/, ''), isSortable);
  }
  const titleColumns = buildTitle(table, options, attributes, find);
  const list = options.list
    ? buildList(options.list, attributes, find)
    : defaultList(table, attributes, titleColumns).map((attribute) => ({
        attribute,
        own: undefined,
      }));
  // A key is in every link to its row, so a secret one cannot serve.
  const isOpen = (column: Column): boolean => {
    const attribute = attributeOf({ attributes }, column);
    return isShown(attribute) || !attribute.isSecret;
  };
  const label = makeLabel(table.name);

  return {
    table,
    hasPages,
    label: options.label ?? label,
    singular: options.singular ?? options.label ?? makeSingular(label),
    options,
    attributes,
    key: table.key.every(isOpen) ? table.key : [],
    titleColumns,
    spareTitles:
      titleColumns.length > 0 && !options.title ? guessSpareTitles(attributes, titleColumns) : [],
    list,
    search:
      options.search?.map((name) =>
        find('search', name, ({ kind, column }) => kind.searching !== 'never' || column.identifies),
      ) ?? defaultSearch(table, attributes, attributesIn(list)),
    filters:
      options.filters?.map((name) =>
        find('filters', name, (it) => isSortable(it) || it.column.identifies),
      ) ?? defaultFilters(attributes),
    inlines: [],
    actions: new Map(
      Object.entries(options.actions ?? {}).map(([name, given]) => {
        const action = typeof given === 'function' ? { run: given } : given;
        return [name, { ...action, label: action.label ?? makeLabel(name) }];
      }),
    ),
    neededColumns: new Set(),
  };
}

export const inlineName = ({ from, columns: [first] }: Reference): string =>
  `${from.name}.${first?.name}`;

function findReferrer({ name: parent, referrers }: Table, name: string): Reference {
  const where = `resources.${parent}.inline`;
  const matches = referrers.filter((it) => it.from.name === name || inlineName(it) === name);
  const [reference] = matches;
  if (!reference)
    throw unknownName(
      `table with a foreign key to ${parent} called`,
      name,
      where,
      referrers.map(({ from }) => from.name),
    );
  if (matches.length === 1) return reference;
  throw new TypeError(
    `${where}: "${name}" points here more than once. Write ${matches.map((it) => `"${inlineName(it)}"`).join(' or ')}.`,
  );
}

function buildInline({ table }: Resource, name: string, resources: Resources): Inline {
  const reference = findReferrer(table, name);
  const child = resources.get(reference.from) as Resource;
  const { resource, isPart } = findRelation({ resource: child, reference }).adopt(child, reference);
  if (resource.key.length === 0)
    throw new TypeError(
      `resources.${table.name}.inline: "${name}" has no primary key, so its rows cannot be edited. Give it a \`key\`.`,
    );
  const names = table.columns.map((column) => column.name);
  const isTaken = names.some((taken) => `${taken}.`.startsWith(`${name}.`));
  const field = fieldName(isTaken ? `${name} rows` : name, names).replaceAll('.', '%2e');
  return { resource, reference, field, isPart };
}

/** A resource for each table, with those that have pages first, in the order given. */
export function buildResources(tables: Table[], given: GivenResources | undefined): Resources {
  const served = tables.filter(({ isOutside }) => !isOutside);
  const names = served.map(({ name }) => name);
  const asked = new Map<Table, GivenOptions | undefined>();
  for (const [name, options] of Object.entries(given ?? {})) {
    const table = served[names.indexOf(name)];
    if (!table) throw unknownName('table', name, 'resources', names);
    checkResource(options ?? {}, `resources.${name}`);
    asked.set(table, options);
    if (options?.key && !table.failure) declareKey(table, options.key);
  }
  const optionsFor: OptionsByTable = (table) => {
    const { pages, ...options } = asked.get(table) ?? {};
    // Its page only says why it cannot be read, so the columns that these name do not matter.
    if (table.failure) return { label: options.label, can: options.can };
    return { ...options, pages: pages || undefined };
  };
  const hasPages = (table: Table): boolean =>
    given ? asked.get(table) !== undefined && asked.get(table)?.pages !== false : !table.isOutside;

  const resources: Resources = new Map();
  for (const table of new Set([...asked.keys(), ...tables]))
    resources.set(table, buildResource(table, optionsFor, hasPages(table)));
  for (const resource of resources.values())
    resource.inlines = (resource.options.inline ?? []).map((name) =>
      buildInline(resource, name, resources),
    );
  return resources;
}
