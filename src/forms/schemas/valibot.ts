import { deferred } from './deferred.js';
import type { JsonSchema } from './json-schema.js';

interface Valibot {
  type: string;
  entries?: Record<string, Valibot>;
  wrapped?: Valibot;
  default?: unknown;
  fallback?: unknown;
  item?: Valibot;
  items?: Valibot[];
  value?: Valibot;
  rest?: Valibot;
  options?: unknown[];
  literal?: unknown;
  pipe?: Step[];
  getter?(input: unknown): unknown;
}

interface Step {
  type: string;
  requirement?: unknown;
  operation?: unknown;
  pipe?: Step[];
}

const OPTIONAL = ['optional', 'exact_optional', 'nullish'];
const COERCIONS: unknown[] = ['to_string', 'to_number', 'to_bigint', 'to_date', String, Number];

const converted = new WeakMap<Valibot, JsonSchema>();

/** Valibot offers no JSON Schema itself, but its schemas are plain data. */
export function valibotToJsonSchema(given: unknown): JsonSchema {
  const schema = given as Valibot;
  let json = converted.get(schema);
  if (json === undefined) {
    const anyOf = [deferred(() => convertType(schema))];
    json = { anyOf, tolerant: 'fallback' in schema, default: schema.fallback };
    converted.set(schema, json);
  }
  return json;
}

const stepsOf = ({ pipe = [] }: Pick<Step, 'pipe'>): Step[] =>
  pipe.flatMap((step) => (step.pipe ? stepsOf(step) : step));

/** Whether the input must pass one of these. What follows a transform is about another value. */
function checks(schema: Valibot, ...types: string[]): boolean {
  const first = stepsOf(schema).find(({ type }) => type === 'transform' || types.includes(type));
  return first !== undefined && first.type !== 'transform';
}

function convertType(schema: Valibot): JsonSchema {
  const { type, entries, wrapped, item, items, options } = schema;
  const convert = valibotToJsonSchema;
  if (wrapped) {
    const anyOf = [
      convert(wrapped),
      ...(type === 'nullable' || type === 'nullish' ? [{ type: 'null' }] : []),
    ];
    return { anyOf, default: schema.default, optional: OPTIONAL.includes(type) };
  }
  if (entries) {
    const members = Object.entries(entries);
    return {
      type: 'object',
      properties: Object.fromEntries(members.map(([key, member]) => [key, convert(member)])),
      required: members.filter(([, member]) => !OPTIONAL.includes(member.type)).map(([key]) => key),
      additionalProperties: schema.rest && convert(schema.rest),
    };
  }
  if (item || items)
    return { type: 'array', items: item && convert(item), prefixItems: items?.map(convert) };
  switch (type) {
    case 'record':
      return { type: 'object', additionalProperties: convert(schema.value) };
    case 'literal':
      return { const: schema.literal };
    case 'picklist':
    case 'enum':
      return { enum: options };
    case 'union':
    case 'variant':
    case 'intersect':
      return { anyOf: options?.map(convert) };
    case 'lazy':
      return convertLazy(schema);
    case 'any':
    case 'unknown': {
      const step = stepsOf(schema)[1];
      return { coerces: COERCIONS.includes(step?.operation ?? step?.type) };
    }
    case 'string': {
      const isNonEmpty = stepsOf(schema).some(
        (step) => step.type === 'non_empty' || (step.type === 'min_length' && step.requirement),
      );
      // `isoDateTime` takes no zone, so it is not JSON Schema's date-time.
      const format = checks(schema, 'iso_timestamp') ? 'date-time' : undefined;
      return { type, format, minLength: isNonEmpty ? 1 : 0 };
    }
    case 'number':
      return { type: checks(schema, 'integer', 'safe_integer') ? 'integer' : type };
    case 'boolean':
    case 'null':
      return { type };
    default:
      return ['date', 'bigint', 'file', 'blob'].includes(type) ? { native: type } : {};
  }
}

function convertLazy(schema: Valibot): JsonSchema {
  try {
    const inner = schema.getter?.(undefined);
    if (!(inner instanceof Promise)) return valibotToJsonSchema(inner);
    inner.catch(() => {});
    return {};
  } catch {
    return {}; // It depends on its input.
  }
}
