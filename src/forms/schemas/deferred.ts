import type { JsonSchema } from './json-schema.js';

/** Converts a part when it is first asked for, since a recursive schema has no end. */
export function deferred(convert: () => JsonSchema): JsonSchema {
  let converted: JsonSchema[] | undefined;
  return {
    get anyOf() {
      converted ??= [convert()];
      return converted;
    },
  };
}
