import type { StandardSchemaV1 } from '@standard-schema/spec';
import { readForm } from '../../admin/index.js';
import type { Attribute, Data, Resource } from '../model/resource.js';
import type { Visit } from '../visit.js';
import { BASELINE, ROW_KEY } from './baseline.js';

const TEXT = { type: ['string', 'null'] };

/** The format `password` keeps text from being trimmed, which would take the indent off a long one. */
const fieldsOf = (attributes: Attribute[]): object =>
  Object.fromEntries(
    attributes.map(({ field, column }) => [
      field,
      column.kind === 'text' ? { ...TEXT, format: 'password' } : TEXT,
    ]),
  );

/** JSON Schema for fields by their names, in which a dot goes a level down. */
function groupOf(fields: object): object {
  const groups = new Map<string, Data>();
  const properties: Data = {};
  for (const [name, schema] of Object.entries(fields)) {
    const [first = '', ...rest] = name.split('.');
    if (rest.length === 0) properties[name] = schema;
    else groups.set(first, { ...groups.get(first), [rest.join('.')]: schema });
  }
  for (const [name, members] of groups) properties[name] = groupOf(members);
  return { type: 'object', properties };
}

/** It takes anything. Its shape has the kit give an untouched field its exact text, and a blank one NULL. */
function schemaOf({ attributes, inlines }: Resource): StandardSchemaV1<unknown, Data> {
  const lists = inlines.map(({ field, picks, resource }) => [
    field,
    {
      type: 'array',
      items: picks
        ? { type: 'string' }
        : groupOf({ ...fieldsOf(resource.attributes), [ROW_KEY]: TEXT }),
    },
  ]);
  const shape = groupOf({
    ...fieldsOf(attributes),
    ...Object.fromEntries(lists),
    [BASELINE]: TEXT,
  });
  const standard = {
    version: 1 as const,
    vendor: 'renderables',
    validate: (value: unknown) => ({ value: Object(value) }),
    jsonSchema: { input: () => shape },
  };
  return { '~standard': standard };
}

const schemas = new WeakMap<Resource, ReturnType<typeof schemaOf>>();

export const LIMITS = { bytes: 10 * 2 ** 20, fields: 10_000, fileBytes: 0 };

export async function readPosted(visit: Visit, resource: Resource) {
  const schema = schemas.get(resource) ?? schemaOf(resource);
  schemas.set(resource, schema);
  const { locale, options } = visit.site;
  const sent = await readForm(visit.request, schema, {
    locale,
    words: options.words,
    limits: LIMITS,
  });
  visit.typed = (sent.ok ? sent.reject({}) : sent.form).value as Data;
  return sent;
}

export const memberAt = (values: unknown, field: string): unknown =>
  field
    .split('.')
    .reduce(
      (holder, name) => (Object.hasOwn(Object(holder), name) ? (holder as Data)[name] : undefined),
      values,
    );

/** A field's text: `null` if it is blank, and `undefined` if it was not sent. */
export function postedText(values: unknown, field: string): string | null | undefined {
  const member = memberAt(values, field);
  // A ticked box comes after its hidden "off".
  const value = Array.isArray(member) ? member.at(-1) : member;
  if (value === undefined || value === null) return value;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
