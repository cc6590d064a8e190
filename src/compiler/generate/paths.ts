import { isLoopVariable, variable } from '../../runtime/frames.js';
import { guardedGet, guardedKeys, read, readRequired } from '../../runtime/read.js';
import { type Generator, quote } from './generator.js';
import type { Scope } from './scope.js';

type Path = hbs.AST.PathExpression;

/** `{{"a b"}}` and `{{1}}` name fields, as in Handlebars. */
export function asPath(node: hbs.AST.Expression): Path {
  if (node.type === 'PathExpression') return node as Path;
  const original = String((node as hbs.AST.StringLiteral).original);
  return {
    type: 'PathExpression',
    data: false,
    depth: 0,
    parts: [original],
    original,
    loc: node.loc,
  };
}

const isScoped = (path: Path): boolean => path.depth > 0 || /^\.|this\b/.test(path.original);

export const isBlockParam = (path: Path, scope: Scope): boolean =>
  !path.data && !isScoped(path) && scope.params.has(path.parts[0] as string);

/** The name of a path that could also be a helper's. */
export function bareName(path: Path, scope: Scope): string | undefined {
  const isBare = path.parts.length === 1 && !path.data && !isScoped(path);
  return isBare && !isBlockParam(path, scope) ? path.parts[0] || undefined : undefined;
}

/** The unvetted value of one field. */
export function access(g: Generator, holder: string, key: string): string {
  const isGuarded = g.library.guardReads || guardedKeys.has(key);
  return isGuarded ? g.call(guardedGet, holder, quote(key)) : `${holder}?.[${quote(key)}]`;
}

/** A path's value. Under `strict`, a `required` one fails if a key is absent. */
export function pathValue(g: Generator, path: Path, scope: Scope, required = false): string {
  const [start, keys] = startOf(g, path, scope);
  const reader = required && g.library.strict ? readRequired : read;
  return keys.reduce((holder, key) => {
    const isVariable = /^\w+$/.test(holder);
    const value = access(g, isVariable ? holder : `(held = ${holder})`, key);
    return g.call(reader, value, isVariable ? holder : 'held', quote(key));
  }, start);
}

function startOf(g: Generator, path: Path, scope: Scope): [start: string, keys: string[]] {
  const [first, ...rest] = path.parts;
  if (isBlockParam(path, scope)) return [scope.params.get(first as string) as string, rest];
  if (path.data && first) {
    const loop = scope.loops[path.depth];
    if (loop && isLoopVariable(first)) return [`${loop}.${first}`, rest];
    return [g.call(variable, scope.frame, 'host', quote(first), path.depth), rest];
  }
  const context = path.depth
    ? `${scope.contexts()}${'?.up'.repeat(path.depth)}?.context`
    : scope.context;
  return [context, first ? path.parts : []];
}
