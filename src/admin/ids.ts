import type { Locals } from '../index.js';

/** The templates put these after an id, to name the elements that belong to it. */
const SUFFIX = /^(?:add|errors|help|question)$/;

/** `_0` starts an escape, so only that underscore is escaped and `first_name` stays as it is. */
const UNSAFE = /\W|_(?=0)/gu;

const escaped = (char: string): string => `_0${char.codePointAt(0)?.toString(16)}_`;

/** A path as a part of an element's id. No two paths give the same, even with a suffix after one. */
export const idPart = (path: string, separator = '.'): string =>
  path
    .split(separator)
    .map((step, index) => step.replace(index > 0 && SUFFIX.test(step) ? /^./ : UNSAFE, escaped))
    .join('-');

/** Each render has locals of its own. */
const uses = new WeakMap<Locals, Map<string, number>>();

/** The id itself the first time that a render asks, and then ids that `idPart` never gives. */
export function unusedId(id: string, locals: Locals): string {
  const counts = uses.get(locals) ?? new Map<string, number>();
  const count = (counts.get(id) ?? 0) + 1;
  uses.set(locals, counts.set(id, count));
  return count === 1 ? id : `${id}_0n${count}`;
}
