import type { StandardSchemaV1 } from '@standard-schema/spec';
import { messageOf } from '../../errors.js';
import { arkTypeToJsonSchema, isArkType } from './arktype.js';
import type { JsonSchema } from './json-schema.js';
import { valibotToJsonSchema } from './valibot.js';
import { zodToJsonSchema } from './zod.js';
import { definitionOf, isZod, type Zod } from './zod-definition.js';

/** For a wrapper that passes on nothing of a Zod schema but its `~standard`. */
const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: { zodSchema: Zod; jsonSchema: JsonSchema }): void {
    const { type } = definitionOf(zodSchema);
    if (type === 'catch') jsonSchema.tolerant = true;
    if (['date', 'bigint', 'file'].includes(type)) jsonSchema.native = type;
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
    if (vendor === 'arktype' && isArkType(schema)) return arkTypeToJsonSchema(schema);
    const libraryOptions = vendor === 'zod' ? ZOD_OPTIONS : undefined;
    return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions });
  } catch (error) {
    // Not thrown, since a schema that takes only text works without it.
    const warning = `renderables: parseForm gives every field to a ${vendor} schema as text, because its JSON Schema could not be made: ${messageOf(error)}`;
    if (!warned.has(warning)) console.warn(warning);
    warned.add(warning);
    return undefined;
  }
}
