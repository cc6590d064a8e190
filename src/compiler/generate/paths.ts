import { isLoopVariable } from '../../runtime/frames.js';
import { guardedKeys } from '../../runtime/read.js';
import { isBlockParam, type Path } from '../analyze/names.js';
import { quote } from './code.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

/** The unvetted value of one field. */
export function access(g: Generator, holder: string, key: string): string {
  return guardedKeys.has(key)
    ? g.call('guardedGet', holder, quote(key))
    : `${holder}?.[${quote(key)}]`;
}

/** A path's value. Under `strict`, a `required` one fails if a key is absent. */
export function pathValue(g: Generator, path: Path, scope: Scope, required = false): string {
  const [start, keys] = startOf(g, path, scope);
  const reader = required && g.project.settings.strict ? 'readRequired' : 'read';
  return keys.reduce((holder, key) => {
    const isVariable = /^\w+$/.test(holder);
    const [first, again] = isVariable ? [holder, holder] : [`(held = ${holder})`, 'held'];
    if (!scope.isDropIn) return g.call(reader, access(g, first, key), again, quote(key));
    // In Handlebars, a path from an `@variable` gives the first falsy value on its way.
    return path.data && !isBlockParam(path, scope)
      ? `(${first} && host.${reader}(${access(g, again, key)}, ${again}, ${quote(key)}))`
      : `host.${reader}(${access(g, first, key)}, ${again}, ${quote(key)})`;
  }, start);
}

function startOf(g: Generator, path: Path, scope: Scope): [start: string, keys: string[]] {
  const [first, ...rest] = path.parts;
  if (isBlockParam(path, scope)) return [scope.params.get(first as string) as string, rest];
  if (path.data && first) {
    const loop = scope.loops[path.depth];
    if (loop && isLoopVariable(first)) return [`${loop}.${first}`, rest];
    return [g.call('variable', scope.frame, 'host', quote(first), path.depth), rest];
  }
  const context = path.depth
    ? `${scope.contexts()}${'?.up'.repeat(path.depth)}?.context`
    : scope.context;
  return [context, first ? path.parts : []];
}
