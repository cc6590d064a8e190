/** The part of JSON Schema that is read. `native` marks what JSON has no type for. */
export interface JsonSchema {
  type?: string | string[];
  native?: string;
  /** It has a value for whatever it cannot read. */
  tolerant?: boolean;
  /** It would make a value of nothing, as `z.coerce.string()` makes "undefined". */
  coerces?: boolean;
  /** It may be left out, which `required` cannot say of a list's item. */
  optional?: boolean;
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
