import type { Locals } from '../types.js';

const originals = new WeakMap<Locals, Locals>();

export const unwatched = (locals: Locals): Locals => originals.get(locals) ?? locals;

/** The same locals, which note the name of each that is read. */
export function watchLocals(locals: Locals, names: Set<string>): Locals {
  const watched = new Proxy(locals, {
    get(target, name) {
      if (typeof name === 'string') names.add(name);
      return Reflect.get(target, name);
    },
  });
  originals.set(watched, unwatched(locals));
  return watched;
}
