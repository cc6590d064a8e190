/**
 * Data that names its own template under this key is a stamp. `{{render}}` prints one as it would a
 * child, but it is no node: it loads nothing and has no id or assets. A table's cells are stamps, so
 * they cost little and still go through templates that a user may replace. Parsed data has no
 * symbols, and so cannot pass for one.
 */
export const STAMP: unique symbol = Symbol.for('renderables.stamp');

export interface Stamp {
  readonly [STAMP]: string;
}
