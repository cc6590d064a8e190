import type { CodeSource, GeneratedCode } from '../runtime/library.js';
import type { Compiler } from './compiler.js';
import { generateReachable } from './reachable.js';

/** The text that a build would write, evaluated as the module that it would be in. */
export const evaluate = (text: string): GeneratedCode =>
  new Function(`"use strict"; return (${text});`)();

/** Code that is generated when a render first needs it. */
export function onDemand(compiler: Compiler): CodeSource {
  return {
    has: (name) => compiler.has(name),
    names: () => [...compiler.names(), ...compiler.otherNames()],
    template: (name) => compiler.whole(name).template,
    code: (body, place) => evaluate(compiler.generateFor(body, place.key).text),
    reachable: () =>
      generateReachable(compiler).flatMap(({ body, start, text }) =>
        text === undefined ? [] : [[body.id, start] as const],
      ),
  };
}
