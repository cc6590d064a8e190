import type { JsonSchema } from './json-schema.js';

interface ArkType {
  toJsonSchema(options: object): JsonSchema;
}

interface Gap {
  base: JsonSchema;
  domain?: string;
  unit?: unknown;
}

/** What to write for each thing that JSON Schema cannot say, where ArkType would throw. */
const fallback = {
  date: () => ({ native: 'date' }),
  domain: ({ base, domain }: Gap) => ({ ...base, native: domain }),
  unit: ({ base, unit }: Gap) => (unit === undefined ? base : { const: unit }),
  defaultValue: () => true,
  default: ({ base }: Gap) => base,
};

export const isArkType = (schema: object): schema is ArkType => 'toJsonSchema' in schema;

/** ArkType 2 leaves defaults out of the JSON Schema that it offers through `~standard`. */
export const arkTypeToJsonSchema = (schema: ArkType): JsonSchema =>
  schema.toJsonSchema({ fallback, io: 'in' });
