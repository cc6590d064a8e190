import type { StandardSchemaV1 } from '@standard-schema/spec';
import { messageOf } from '../../errors.js';
import type { JsonSchema } from './json-schema.js';
import { valibotToJsonSchema } from './valibot.js';
import { zodToJsonSchema } from './zod.js';
import { definitionOf, isZod, type Zod } from './zod-definition.js';

interface ArkTypeGap {
  base: JsonSchema;
  domain?: string;
  unit?: unknown;
}

/** How to have each library mark what JSON has no type for, where it would otherwise throw. */
const LIBRARY_OPTIONS: Record<string, object> = {
  arktype: {
    fallback: {
      date: () => ({ native: 'date' }),
      domain: ({ base, domain }: ArkTypeGap) => ({ ...base, native: domain }),
      unit: ({ base, unit }: ArkTypeGap) => (unit === undefined ? base : { const: unit }),
      defaultValue: () => true,
      default: ({ base }: ArkTypeGap) => base,
    },
  },
  // For a wrapper that passes on nothing of a Zod schema but its `~standard`.
  zod: {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: { zodSchema: Zod; jsonSchema: JsonSchema }): void {
      const { type } = definitionOf(zodSchema);
      if (type === 'catch') jsonSchema.tolerant = true;
      if (['date', 'bigint', 'file'].includes(type)) jsonSchema.native = type;
    },
  },
};

const warned = new Set<string>();

/** What a schema expects, or `undefined` if its library does not tell. */
export function describe(schema: StandardSchemaV1): JsonSchema | undefined {
  const { vendor, jsonSchema } = schema['~standard'] as {
    vendor: string;
    jsonSchema?: { input(options: object): JsonSchema };
  };
  if (vendor === 'valibot') return valibotToJsonSchema(schema);
  if (vendor === 'zod' && isZod(schema)) return zodToJsonSchema(schema);
  try {
    return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions: LIBRARY_OPTIONS[vendor] });
  } catch (error) {
    // Not thrown, since a schema that takes only text works without it.
    const warning = `renderables: parseForm gives every field to a ${vendor} schema as text, because its JSON Schema could not be made: ${messageOf(error)}`;
    if (!warned.has(warning)) console.warn(warning);
    warned.add(warning);
    return undefined;
  }
}
