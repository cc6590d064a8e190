/**
 * Data that names its own template under this key is a stamp. `{{render}}` prints one as it would a
 * child, but it is no node: it loads nothing and has no id or assets. A table's cells are stamps, so
 * they cost little and still go through templates that a user may replace. Parsed data has no
 * symbols, and so cannot pass for one.
 */
export const STAMP: unique symbol = Symbol.for('renderables.stamp');

export interface Stamp {
  /** As a Renderable's. */
  readonly [STAMP]: { readonly name?: string; readonly template: string };
  /** Further stamps, or the data of the node's children. */
  readonly _Array?: readonly unknown[];
}

export const isStamp = (value: unknown): value is Stamp =>
  (value as Stamp | null | undefined)?.[STAMP] !== undefined;

/** The stamps that a node holds in place of a list of children, if any. */
export function stampsIn(data: object): readonly Stamp[] {
  const list: unknown = Object.getOwnPropertyDescriptor(data, '_Array')?.value;
  return Array.isArray(list) && isStamp(list[0]) ? list : [];
}
