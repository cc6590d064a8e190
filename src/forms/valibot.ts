import type { JsonSchema } from './shape.js';

interface Valibot {
  type: string;
  entries?: Record<string, Valibot>;
  wrapped?: Valibot;
  default?: unknown;
  item?: Valibot;
  items?: Valibot[];
  value?: Valibot;
  rest?: Valibot;
  options?: unknown[];
  literal?: unknown;
  pipe?: { type: string; requirement?: unknown }[];
  getter?(input: unknown): unknown;
}

const OPTIONAL = ['optional', 'exact_optional', 'nullish'];
const MAX_LAZY = 4;

/** Valibot offers no JSON Schema itself, but its schemas are plain data. */
export function valibotToJsonSchema(given: unknown, lazyDepth = 0): JsonSchema {
  const schema = given as Valibot;
  return { ...convertType(schema, lazyDepth), tolerant: 'fallback' in schema };
}

function convertType(schema: Valibot, lazyDepth: number): JsonSchema {
  const { type, entries, wrapped, item, items, options } = schema;
  const convert = (inner: unknown): JsonSchema => valibotToJsonSchema(inner, lazyDepth);
  if (wrapped) {
    const anyOf = [
      convert(wrapped),
      ...(type === 'nullable' || type === 'nullish' ? [{ type: 'null' }] : []),
    ];
    return { anyOf, default: schema.default };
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
      return lazyDepth < MAX_LAZY ? convertLazy(schema, lazyDepth) : {};
    case 'string': {
      const isNonEmpty = schema.pipe?.some(
        (step) => step.type === 'non_empty' || (step.type === 'min_length' && step.requirement),
      );
      return { type, minLength: isNonEmpty ? 1 : 0 };
    }
    case 'number':
    case 'boolean':
    case 'null':
      return { type };
    default:
      return ['date', 'bigint', 'file', 'blob'].includes(type) ? { native: type } : {};
  }
}

function convertLazy(schema: Valibot, lazyDepth: number): JsonSchema {
  try {
    return valibotToJsonSchema(schema.getter?.(undefined), lazyDepth + 1);
  } catch {
    return {}; // It depends on its input.
  }
}
