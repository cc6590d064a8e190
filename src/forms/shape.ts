import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isObject } from '../compose/validate.js';
import { valibotToJsonSchema } from './valibot.js';

/** The part of JSON Schema that is read. `native` marks what JSON has no type for. */
export interface JsonSchema {
  type?: string | string[];
  native?: string;
  /** It has a value for whatever it cannot read. */
  tolerant?: boolean;
  /** It would make a value of nothing, as `z.coerce.string()` makes "undefined". */
  coerces?: boolean;
  format?: string;
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  minLength?: number;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  items?: JsonSchema | boolean;
  prefixItems?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
}

const asSchemas = (value: unknown): JsonSchema[] => (isObject(value) ? [value] : []);

const constantsOf = (schema: JsonSchema): unknown[] =>
  schema.enum ?? ('const' in schema ? [schema.const] : []);

function typesOf(schema: JsonSchema): string[] {
  if (schema.native) return [schema.native];
  // VineJS lists every spelling of true and false.
  if (schema.enum?.includes(true) && schema.enum.includes(false)) return ['boolean'];
  if (schema.type)
    return [schema.type].flat().map((type) => (type === 'integer' ? 'number' : type));
  return constantsOf(schema).map((value) => (value === null ? 'null' : typeof value));
}

const nameIn = (pointer: string): string =>
  pointer.replace('#/$defs/', '').replaceAll('~1', '/').replaceAll('~0', '~');

function alternativesOf(
  schema: JsonSchema,
  root: JsonSchema,
  seen: JsonSchema[] = [],
): JsonSchema[] {
  if (seen.includes(schema)) return [];
  const target = schema.$ref === '#' ? root : root.$defs?.[nameIn(schema.$ref ?? '')];
  const inner = [schema.anyOf, schema.oneOf, schema.allOf]
    .flatMap((list) => list ?? [])
    .concat(asSchemas(target));
  return [schema, ...inner.flatMap((other) => alternativesOf(other, root, [...seen, schema]))];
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
    this.#schemas = schemas.flatMap((schema) => alternativesOf(schema, root));
    this.#types = new Set(this.#schemas.flatMap(typesOf));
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
    return this.has((schema) => constantsOf(schema).includes(constant));
  }

  /** Whether this very text would do, so that it need not be read as anything else. */
  takesText(text: string): boolean {
    return this.has((schema) => {
      const constants = constantsOf(schema);
      return constants.length > 0 ? constants.includes(text) : typesOf(schema).includes('string');
    });
  }

  /** Of a union of objects, only those whose constant members match what was sent. */
  narrow(sent: (key: string) => unknown): Shape {
    const fits = ({ properties = {} }: JsonSchema): boolean =>
      Object.entries(properties).every(([key, member]) => {
        const constants = constantsOf(member).map(String);
        return (
          constants.length === 0 ||
          sent(key) === undefined ||
          constants.includes(String(sent(key)).trim())
        );
      });
    const objects = this.#schemas.filter(({ properties }) => properties);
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

interface ZodSchema {
  _zod: { def: { type: string; in?: ZodSchema } };
}

/** Zod has no JSON Schema for dates and big integers, but lets them be marked. */
const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: JsonSchema }): void {
    const { type, in: first } = zodSchema._zod.def;
    if (type === 'catch') jsonSchema.tolerant = true;
    // `preprocess` is described by what comes out of it, but should be given the text.
    if (first?._zod.def.type === 'transform' && jsonSchema.type !== 'object') {
      for (const key of Object.keys(jsonSchema)) Reflect.deleteProperty(jsonSchema, key);
    }
    if (type === 'date' || type === 'bigint' || type === 'file') jsonSchema.native = type;
  },
};

function toJsonSchema(schema: StandardSchemaV1): JsonSchema {
  const { vendor, jsonSchema } = schema['~standard'] as {
    vendor: string;
    jsonSchema?: { input(options: object): JsonSchema };
  };
  if (vendor === 'valibot') return valibotToJsonSchema(schema);
  try {
    return (
      jsonSchema?.input({
        target: 'draft-2020-12',
        libraryOptions: vendor === 'zod' ? ZOD_OPTIONS : undefined,
      }) ?? {}
    );
  } catch {
    return {}; // The schema then gets text, as one that offers no JSON Schema does.
  }
}

const shapes = new WeakMap<object, Shape>();

export function shapeOf(schema: StandardSchemaV1): Shape {
  let shape = shapes.get(schema);
  if (shape === undefined) {
    const root = toJsonSchema(schema);
    shape = new Shape([root], root, true);
    shapes.set(schema, shape);
  }
  return shape;
}
