// Public types, apart from the compiler's own, so that users' type checks load none of those.

export type Variables = Record<string, unknown>;

export interface Site {
  readonly line: number;
  readonly column: number;
}

/** Renders a helper's block against a context. */
export type BlockFunction = (
  context?: unknown,
  options?: { data?: Variables; blockParams?: unknown[] },
) => string;

/** The last argument of every helper, as in Handlebars. Only a block has `fn` and `inverse`. */
export interface HelperOptions {
  name: string;
  hash: Record<string, unknown>;
  /** The `@variables`: `root`, `locals`, `nonce`, `id`, and in a loop `index` and its kin. */
  data: Variables;
  fn: BlockFunction;
  inverse: BlockFunction;
  loc?: { start: Site; end: Site } | undefined;
  lookupProperty(holder: unknown, key: unknown): unknown;
}

/** An ordinary Handlebars helper. It is declared as a method, so its arguments may have any type. */
export type Helper = { helper(this: unknown, ...args: unknown[]): unknown }['helper'];
