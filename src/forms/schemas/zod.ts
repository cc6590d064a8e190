import { deferred } from './deferred.js';
import type { JsonSchema } from './json-schema.js';
import { type Definition, definitionOf, metadataOf, type Zod } from './zod-definition.js';

const converted = new WeakMap<Zod, JsonSchema>();

/**
 * Reads the structure of Zod 3, Zod 4 or zod/mini. Zod's own JSON Schema is missing from most of
 * those, throws on some schemas, and leaves out coercion and any default that follows a transform.
 */
export function zodToJsonSchema(schema: Zod): JsonSchema {
  let json = converted.get(schema);
  if (json === undefined) {
    json = { ...metadataOf(schema), anyOf: [deferred(() => convert(schema))] };
    converted.set(schema, json);
  }
  return json;
}

function convert(schema: Zod): JsonSchema {
  const def = definitionOf(schema);
  const { type } = def;
  const inner = (): JsonSchema[] => [zodToJsonSchema(def.innerType)];
  switch (type) {
    case 'string':
      // Of nothing, the other coercions make false or fail with the schema's own message.
      return { type, coerces: def.coerce, format: formatOf(def), minLength: minLengthOf(def) };
    case 'template_literal':
      return { type: 'string' };
    case 'number':
      return { type: isInteger(def) ? 'integer' : type };
    case 'boolean':
    case 'null':
      return { type };
    case 'date':
    case 'bigint':
    case 'file':
      return { native: type };
    case 'enum':
    case 'literal': {
      const values = [...(schema._zod?.values ?? def.values ?? [])].filter((v) => v !== undefined);
      return type === 'literal' && values.length === 1 ? { const: values[0] } : { enum: values };
    }
    case 'object':
      return objectOf(Object.entries(def.shape), def.catchall);
    case 'record':
      return recordOf(def);
    case 'array':
      return { type, items: zodToJsonSchema(def.element) };
    case 'tuple':
      return {
        type: 'array',
        prefixItems: def.items.map(zodToJsonSchema),
        items: def.rest ? zodToJsonSchema(def.rest) : undefined,
      };
    case 'union':
      return { anyOf: reachable(def.options).map(zodToJsonSchema) };
    case 'intersection':
      return { allOf: [def.left, def.right].map(zodToJsonSchema) };
    case 'nullable':
      return { anyOf: [...inner(), { type: 'null' }] };
    case 'optional':
      return { anyOf: inner(), optional: true };
    case 'default':
    case 'prefault':
      // Only its presence matters, and working it out may run the developer's function.
      return { anyOf: inner(), default: true, optional: true };
    case 'catch':
      return { anyOf: inner(), tolerant: true, default: fallbackOf(def) };
    case 'lazy':
      return zodToJsonSchema(def.getter());
    case 'pipe':
      return pipeOf(def);
    default:
      return def.innerType ? { anyOf: inner() } : {};
  }
}

const checksOf = ({ checks = [] }: Definition) => checks.map(({ _zod }) => _zod.def);

const isInteger = (def: Definition): boolean =>
  [def.format, ...checksOf(def).map(({ check, format }) => format ?? check)].some((name) =>
    /^(?:safe|u)?int/.test(name ?? ''),
  );

/** JSON Schema's date-time has seconds and a zone. */
function formatOf(def: Definition): string | undefined {
  const isInstant = [{ check: '', ...def }, ...checksOf(def)].some(
    ({ check, format = check, local, precision }) =>
      format === 'datetime' && !local && precision !== -1,
  );
  return isInstant ? 'date-time' : def.format;
}

function minLengthOf(def: Definition): number {
  const lengths = checksOf(def).map(({ check, minimum, length }) =>
    check === 'min_length' ? minimum : check === 'length_equals' ? length : 0,
  );
  return Math.max(0, ...lengths.map((length) => length ?? 0));
}

function fallbackOf({ catchValue }: Definition): unknown {
  try {
    return catchValue?.(undefined);
  } catch {
    return undefined; // It depends on the error.
  }
}

function objectOf(members: [string, Zod][], others?: Zod): JsonSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(members.map(([key, member]) => [key, zodToJsonSchema(member)])),
    required: members.filter(([, member]) => !isOptional(member)).map(([key]) => key),
    additionalProperties: others && zodToJsonSchema(others),
  };
}

function recordOf({ keyType, valueType, partial, mode }: Definition): JsonSchema {
  // Zod 4 wants every key of an enum.
  const keys = partial ? undefined : keyType._zod?.values;
  // A loose record lets the keys that do not match through, whatever they hold.
  const isPicky = mode === 'loose' && (keys || checksOf(definitionOf(keyType)).length > 0);
  const others = isPicky ? undefined : valueType;
  if (!keys) return { type: 'object', additionalProperties: others && zodToJsonSchema(others) };
  return objectOf(
    [...keys].map((key) => [String(key), valueType]),
    others,
  );
}

const isPreprocess = (def: Definition): boolean => definitionOf(def.in).type === 'transform';

function pipeOf(def: Definition): JsonSchema {
  // `preprocess` is given the text, unless it stands before a whole group of fields.
  if (isPreprocess(def)) return isGroup(def.out) ? zodToJsonSchema(def.out) : {};
  const first = definitionOf(def.in);
  const passesAnything = ['any', 'unknown'].includes(first.type) && !first.checks?.length;
  return zodToJsonSchema(passesAnything ? def.out : def.in);
}

/** The schema that a wrapper such as `optional` or a pipe stands for. */
function unwrapped(def: Definition): Zod | undefined {
  if (def.type === 'pipe') return isPreprocess(def) ? def.out : def.in;
  return def.type === 'lazy' ? def.getter() : def.innerType;
}

function isGroup(schema: Zod): boolean {
  const def = definitionOf(schema);
  if (def.type === 'intersection') return isGroup(def.left) && isGroup(def.right);
  const inner = unwrapped(def);
  return inner
    ? def.type !== 'nullable' && isGroup(inner)
    : ['object', 'record'].includes(def.type);
}

function isOptional(schema: Zod): boolean {
  const def = definitionOf(schema);
  if (['optional', 'default', 'prefault'].includes(def.type)) return true;
  if (def.type === 'union') return def.options.some(isOptional);
  const inner = def.type === 'nonoptional' ? undefined : unwrapped(def);
  return inner !== undefined && isOptional(inner);
}

/**
 * In `z.coerce.number().or(z.null())`, null never reaches the second option: the first makes 0 of
 * it. Leaving such an option out keeps an empty field from being given as null or `''`.
 */
function reachable(options: Zod[]): Zod[] {
  return options.filter((option, index) => {
    const { type, values } = definitionOf(option);
    const only = type === 'null' ? null : values?.length === 1 ? values[0] : undefined;
    if (only !== null && only !== '') return true;
    return !options.slice(0, index).some((earlier) => coercesAway(earlier, only));
  });
}

function coercesAway(schema: Zod, blank: '' | null): boolean {
  const def = definitionOf(schema);
  if (def.type === 'optional') return coercesAway(def.innerType, blank);
  if (!def.coerce || def.type === typeof blank) return false;
  // The developer's own checks are not run on a value that nobody sent.
  if (checksOf(def).some(({ check }) => check === 'custom')) return false;
  const result = schema['~standard'].validate(blank);
  return !(result instanceof Promise || result.issues);
}
