import type { Locals } from '../types.js';

/** The same locals, which note the name of each that is read. */
export const watchLocals = (locals: Locals, names: Set<string>): Locals =>
  new Proxy(locals, {
    get(target, name) {
      if (typeof name === 'string') names.add(name);
      return Reflect.get(target, name);
    },
  });
