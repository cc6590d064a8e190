/** The contexts that `../` climbs, innermost first. */
export interface Contexts {
  readonly context: unknown;
  readonly up: Contexts | undefined;
}

/** What `this` is for a helper or a block when the context is null. */
export const EMPTY: object = Object.seal({});

/** Handlebars adds a level only for a context that differs loosely from the last. */
export function descend(outer: Contexts | undefined, context: unknown): Contexts {
  return outer !== undefined && isSameLevel(context, outer.context)
    ? outer
    : { context, up: outer };
}

function isSameLevel(context: unknown, outer: unknown): boolean {
  if (context === EMPTY && outer === null) return true;
  try {
    // biome-ignore lint/suspicious/noDoubleEquals: see descend
    return context == outer;
  } catch {
    return false; // An object without a prototype cannot be compared with a string.
  }
}
