import type { StandardSchemaV1 } from '@standard-schema/spec';
import { readForm } from '../../admin/index.js';
import type { Visit } from '../context.js';
import type { Data } from '../database/database.js';
import type { Attribute, Resource } from '../model/resource.js';
import { findRelation } from '../relations/index.js';
import { BASELINE, ROW_KEY } from './baseline.js';

export const LIMITS = { bytes: 10 * 2 ** 20, fields: 10_000, fileBytes: 0 };

const TEXT = { type: ['string', 'null'] };

const textFields = (attributes: Attribute[]): object =>
  Object.fromEntries(attributes.map(({ field }) => [field, TEXT]));

/** JSON Schema for fields by their names, in which a dot goes a level down. */
function group(fields: object): object {
  const groups = new Map<string, Data>();
  const properties: Data = {};
  for (const [name, schema] of Object.entries(fields)) {
    const [first = '', ...rest] = name.split('.');
    if (rest.length === 0) properties[name] = schema;
    else groups.set(first, { ...groups.get(first), [rest.join('.')]: schema });
  }
  for (const [name, members] of groups) properties[name] = group(members);
  return { type: 'object', properties };
}

/** Its schema takes anything. Its shape has the kit give an untouched field its exact text, and a blank one NULL. */
function describeForm({ attributes, inlines }: Resource) {
  const lists = inlines.map((inline) => {
    const items = findRelation(inline).hasRowFields
      ? group({ ...textFields(inline.resource.attributes), [ROW_KEY]: TEXT })
      : { type: 'string' };
    return [inline.field, { type: 'array', items }];
  });
  const shape = group({
    ...textFields(attributes),
    ...Object.fromEntries(lists),
    [BASELINE]: TEXT,
  });
  const standard = {
    version: 1 as const,
    vendor: 'renderables',
    validate: (value: unknown) => ({ value: Object(value) }),
    jsonSchema: { input: () => shape },
  };
  const texts = (all: Attribute[], prefix = ''): string[] =>
    all.filter(({ kind }) => kind.isText).map(({ field }) => prefix + field);
  return {
    schema: { '~standard': standard } as StandardSchemaV1<unknown, Data>,
    // Trimming would take the indent off a long text.
    keepSpaces: [
      ...texts(attributes),
      ...inlines.flatMap(({ field, resource }) => texts(resource.attributes, `${field}.*.`)),
    ],
  };
}

const forms = new WeakMap<Resource, ReturnType<typeof describeForm>>();

export async function readPosted(visit: Visit, resource: Resource) {
  const form = forms.get(resource) ?? describeForm(resource);
  forms.set(resource, form);
  const { locale, options } = visit.site;
  const sent = await readForm(visit.request, form.schema, {
    locale,
    words: options.words,
    limits: LIMITS,
    keepSpaces: form.keepSpaces,
  });
  visit.typed = (sent.ok ? sent.reject({}) : sent.form).value as Data;
  return sent;
}
