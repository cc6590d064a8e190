import type { Place } from '../../html/context/place.js';
import { useFacts } from '../analyze/components.js';
import { type Call, literalName } from '../analyze/names.js';
import { literal } from './code.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

/** The test for a `component` that is a function in the data, or is left to `helperMissing`. */
export function callsData(g: Generator, scope: Scope, name: string): string {
  const isOwn = `typeof ${scope.context}?.component === "function"`;
  if (!g.project.settings.helpers.has('helperMissing')) return isOwn;
  return `${isOwn} || !(library.components.has(${name}) || library.tryCompiled(${name}, start))`;
}

/** The expression that calls a component, given those for its name, arguments and parts. */
export function componentHtml(
  g: Generator,
  node: Call,
  scope: Scope,
  place: Place,
  name: string,
  args: string,
  parts = 'undefined',
  fault?: string,
  spread?: string,
): string {
  const { variant, maySample = false, hasOpenList = false } = useFacts(node);
  const spelt = literalName(node.params[0]);
  if (variant) g.lookups.push({ kind: 'variant', name: spelt, variant, place });
  else if (spelt !== undefined) g.lookUp('child', spelt, place);
  // It may be handed a child's data to print.
  if (variant !== undefined || node.hash?.pairs.some(({ value }) => !/Literal$/.test(value.type)))
    g.findsByData = true;
  const fields = `place: ${g.lookUp('child', undefined, place)}, variant: ${literal(variant)}, fault: ${literal(fault)}, maySample: ${maySample}, hasOpenList: ${hasOpenList}`;
  const context = variant === undefined ? '' : `, ${scope.context}, ${spread}`;
  return `host.component(${name}, ${g.constant('component', `{ ${fields} }`)}, ${args}, ${parts}${context})`;
}
