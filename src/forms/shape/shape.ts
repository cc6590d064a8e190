import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isObject } from '../../compose/validate.js';
import { describe } from '../schemas/describe.js';
import type { JsonSchema } from '../schemas/json-schema.js';

const asSchemas = (value: unknown): JsonSchema[] => (isObject(value) ? [value] : []);

const listConstants = (schema: JsonSchema): unknown[] =>
  schema.enum ?? ('const' in schema ? [schema.const] : []);

function listTypes(schema: JsonSchema): string[] {
  if (schema.native) return [schema.native];
  // VineJS lists every spelling of true and false.
  if (schema.enum?.includes(true) && schema.enum.includes(false)) return ['boolean'];
  if (schema.type)
    return [schema.type].flat().map((type) => (type === 'integer' ? 'number' : type));
  return listConstants(schema).map((value) => (value === null ? 'null' : typeof value));
}

const nameIn = (pointer: string): string =>
  pointer.replace('#/$defs/', '').replaceAll('~1', '/').replaceAll('~0', '~');

function listAlternatives(
  schema: JsonSchema,
  root: JsonSchema,
  seen: JsonSchema[] = [],
): JsonSchema[] {
  if (seen.includes(schema)) return [];
  const target = schema.$ref === '#' ? root : root.$defs?.[nameIn(schema.$ref ?? '')];
  const inner = [schema.anyOf, schema.oneOf, schema.allOf]
    .flatMap((list) => list ?? [])
    .concat(asSchemas(target));
  return [schema, ...inner.flatMap((other) => listAlternatives(other, root, [...seen, schema]))];
}

/** What a schema expects of one field, so that the text sent for it can be read as that type. */
export class Shape {
  readonly #root: JsonSchema;
  readonly #schemas: JsonSchema[];
  readonly #types: Set<string>;

  constructor(
    schemas: JsonSchema[],
    root: JsonSchema,
    readonly isRequired: boolean,
  ) {
    this.#root = root;
    this.#schemas = schemas.flatMap((schema) => listAlternatives(schema, root));
    this.#types = new Set(this.#schemas.flatMap(listTypes));
  }

  allows(type: string): boolean {
    return this.#types.has(type);
  }

  /** Whether it takes this type and no other, null aside. */
  is(type: string): boolean {
    return (
      this.allows(type) && [...this.#types].every((other) => other === type || other === 'null')
    );
  }

  has(test: (schema: JsonSchema) => boolean): boolean {
    return this.#schemas.some(test);
  }

  lists(constant: unknown): boolean {
    return this.has((schema) => listConstants(schema).includes(constant));
  }

  /** Whether this very text would do, so that it need not be read as anything else. */
  takesText(text: string): boolean {
    return this.has((schema) => {
      const constants = listConstants(schema);
      return constants.length > 0 ? constants.includes(text) : listTypes(schema).includes('string');
    });
  }

  /** Of a union of objects, only those whose constant members match what was sent. */
  narrow(sent: (key: string) => unknown): Shape {
    const fits = ({ properties = {}, required }: JsonSchema): boolean =>
      Object.entries(properties).every(([key, member]) => {
        if (sent(key) === undefined) return true;
        const text = String(sent(key)).trim();
        if (text === '' && !required?.includes(key)) return true;
        const choices = listAlternatives(member, this.#root)
          .filter((schema) => listTypes(schema).length > 0)
          .map((schema) => listConstants(schema).map(String));
        return (
          choices.length === 0 || choices.some((all) => all.length === 0 || all.includes(text))
        );
      });
    const objects = this.#schemas.filter(({ properties }) => properties);
    if (objects.length < 2) return this;
    const fitting = objects.filter(fits);
    return fitting.length === 0 || fitting.length === objects.length
      ? this
      : new Shape(fitting, this.#root, this.isRequired);
  }

  get keys(): string[] {
    return this.#schemas.flatMap(({ properties = {} }) => Object.keys(properties));
  }

  member(key: string): Shape {
    const schemas = this.#schemas.flatMap(({ properties = {}, additionalProperties }) =>
      asSchemas(Object.hasOwn(properties, key) ? properties[key] : additionalProperties),
    );
    return new Shape(
      schemas,
      this.#root,
      this.has(({ required }) => required?.includes(key) === true),
    );
  }

  item(index: number): Shape {
    const schemas = this.#schemas.flatMap(({ prefixItems, items }) =>
      asSchemas(prefixItems?.[index] ?? items),
    );
    return new Shape(schemas, this.#root, true);
  }
}

const shapes = new WeakMap<object, Shape>();

export function readShape(schema: StandardSchemaV1): Shape {
  let shape = shapes.get(schema);
  if (shape === undefined) {
    const root = describe(schema) ?? {};
    shape = new Shape([root], root, true);
    shapes.set(schema, shape);
  }
  return shape;
}
