import { closest, distance } from 'fastest-levenshtein';
import type { ResourceField } from '../options.js';
import type { GivenOptions, Options } from './resource.js';

/** The error for a name that is not among those known. `where` is the option that holds it. */
export function unknownName(
  what: string,
  name: unknown,
  where: string,
  known: string[],
): TypeError {
  const text = String(name);
  const plain = (other: string): string => other.toLowerCase().replaceAll('_', '');
  const nearest = known.find((other) => plain(other) === plain(text)) ?? closest(text, known);
  const isNear =
    known.length > 0 && distance(plain(text), plain(nearest)) <= Math.max(2, text.length / 2);
  const hint = isNear
    ? `Did you mean "${nearest}"?`
    : `There are: ${known.slice(0, 30).join(', ') || 'none'}.`;
  return new TypeError(`${where}: there is no ${what} "${text}". ${hint}`);
}

/** Checks each option's name and type. A misspelt `scope` must not leave a table open. */
export function checkOptions(given: unknown, types: Record<string, string>, where: string): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new TypeError(`${where} must be an object.`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(types, name)) throw unknownName('option', name, where, Object.keys(types));
    const type = Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value;
    if (value !== undefined && !types[name]?.split(' or ').includes(type))
      throw new TypeError(`${where}.${name} must be of the type ${types[name]}, not ${type}.`);
  }
}

const RESOURCE: Record<keyof Options, string> = {
  label: 'string',
  singular: 'string',
  title: 'string or function',
  key: 'list',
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

const FIELD: Record<keyof ResourceField, string> = {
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

/** Checks all of a resource's options that can be checked without its table. */
export function checkResource(given: GivenOptions, where: string): void {
  checkOptions(given, RESOURCE, where);
  checkOptions(given.pages || {}, PAGES, `${where}.pages`);
  for (const [name, field = {}] of Object.entries(given.fields ?? {})) {
    const path = `${where}.fields.${name}`;
    checkOptions(field, FIELD, path);
    if (field.schema && !field.schema['~standard'])
      throw new TypeError(`${path}.schema must be a Standard Schema, such as Zod's.`);
    if (field.type === 'file' || field.multiple)
      throw new TypeError(`${path}: a column takes one value, not a file or a list.`);
  }
  for (const [name, action] of Object.entries(given.actions ?? {})) {
    if (PERMISSIONS.includes(name))
      throw new TypeError(
        `${where}.actions: \`can\` has another use for "${name}". Rename the action.`,
      );
    if (typeof action === 'function') continue;
    checkOptions(action, ACTION, `${where}.actions.${name}`);
    if (!action.run) throw new TypeError(`${where}.actions.${name} needs a function \`run\`.`);
  }
}
