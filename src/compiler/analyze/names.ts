// What the names in a template mean: a block parameter, a helper, a built-in or a field.

export type Path = hbs.AST.PathExpression;
export type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

interface Names {
  has(name: string): boolean;
}

/** The names that hide fields at some point of a template. */
export interface Declared {
  /** The user's helpers. */
  readonly helpers: Names;
  readonly params: Names;
  /** As in `Settings`. There a block parameter or a helper also hides the `@variable` of its name. */
  readonly isDropIn?: boolean | undefined;
}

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

export const isBlockParam = (path: Path, scope: Declared): boolean =>
  (!path.data || !!scope.isDropIn) && !isScoped(path) && scope.params.has(path.parts[0] as string);

/** The name of a path that could also be a helper's. */
export function bareName(path: Path, scope: Declared): string | undefined {
  const isVariable = path.data && !(scope.isDropIn && scope.helpers.has(path.parts[0] as string));
  const isBare = path.parts.length === 1 && !isVariable && !isScoped(path);
  return isBare && !isBlockParam(path, scope) ? path.parts[0] || undefined : undefined;
}

const hasArguments = (call: Call): boolean => call.params.length > 0 || call.hash !== undefined;

/** Whether an attribute was lowered to it, so that no helper can change its meaning. */
export const isLowered = (node: hbs.AST.Node): boolean => 'isLowered' in node;

const HANDLEBARS_OWN = ['if', 'unless', 'each', 'with', 'lookup', 'log'];

/**
 * The name of the built-in that a call means, unless the user has replaced it. Those that
 * Handlebars lacks need arguments, so that data of the same name still prints.
 */
export function builtInName(call: Call, scope: Declared): string | undefined {
  if (isLowered(call)) return asPath(call.path).original;
  const name = bareName(asPath(call.path), scope);
  if (name === undefined || scope.helpers.has(name)) return undefined;
  return (hasArguments(call) && !scope.isDropIn) || HANDLEBARS_OWN.includes(name)
    ? name
    : undefined;
}

export function isHelperCall(call: Call, scope: Declared): boolean {
  if (isLowered(call)) return true;
  const path = asPath(call.path);
  if (path.parts.length === 1 && isBlockParam(path, scope)) return false;
  if (call.type === 'SubExpression' || hasArguments(call)) return true;
  const name = bareName(path, scope);
  return name !== undefined && (scope.helpers.has(name) || HANDLEBARS_OWN.includes(name));
}

/** The name that an argument spells out, or `undefined` if only the render can know it. */
export const literalName = (node: hbs.AST.Expression | undefined): string | undefined =>
  node?.type === 'StringLiteral' ? (node as hbs.AST.StringLiteral).value : undefined;
