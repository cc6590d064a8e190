import { builtIns } from '../../runtime/helpers/index.js';
import { isComponentCall } from '../analyze/components.js';
import {
  asPath,
  bareName,
  builtInName,
  type Call,
  isHelperCall,
  isLowered,
} from '../analyze/names.js';
import { literal, quote } from './code.js';
import { callsData, componentHtml } from './component-call.js';
import { directiveValue } from './directive-values.js';
import type { Generator } from './generator.js';
import { access, pathValue } from './paths.js';
import type { Scope } from './types.js';

export function expectArguments(g: Generator, call: Call, count: number, example: string): void {
  if (call.params.length === count) return;
  const wanted = count === 1 ? 'one argument' : `${count} arguments`;
  const name = asPath(call.path).original;
  throw g.error('SYNTAX', `"${name}" takes ${wanted}, as in ${example}.`, call);
}

export function argument(
  g: Generator,
  node: hbs.AST.Expression,
  scope: Scope,
  required = false,
): string {
  switch (node.type) {
    case 'PathExpression':
      return pathValue(g, node as hbs.AST.PathExpression, scope, required);
    case 'SubExpression':
      return callValue(g, node as hbs.AST.SubExpression, scope);
    case 'StringLiteral':
      return quote((node as hbs.AST.StringLiteral).value);
    case 'NumberLiteral':
      return String(Number((node as hbs.AST.NumberLiteral).value));
    case 'BooleanLiteral':
      return (node as hbs.AST.BooleanLiteral).value ? 'true' : 'false';
    default:
      return node.type === 'NullLiteral' ? 'null' : 'undefined';
  }
}

/** An argument that names something. */
export function textArgument(g: Generator, node: hbs.AST.Expression, scope: Scope): string {
  const value = argument(g, node, scope);
  return node.type === 'StringLiteral' ? value : `String(${value})`;
}

/** Handlebars lists a hash's keys last to first, which helpers that loop over it can see. */
export function hashValue(
  g: Generator,
  hash: hbs.AST.Hash | undefined,
  scope: Scope,
  inOrder = false,
): string {
  const pairs = hash?.pairs ?? [];
  const fields = (inOrder ? pairs : pairs.toReversed()).map(({ key, value }) => {
    const name = key === '__proto__' ? `[${quote(key)}]` : quote(key);
    return `${name}: ${argument(g, value, scope)}`;
  });
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

/** `blocks` names the functions for `options.fn` and `options.inverse`. */
export function optionsValue(g: Generator, call: Call, scope: Scope, blocks: string[]): string {
  const { start, end } = call.loc;
  const name = quote(asPath(call.path).original);
  const loc = g.constant('loc', literal({ start, end }));
  return g.call(
    'helperOptions',
    name,
    hashValue(g, call.hash, scope),
    loc,
    scope.frame,
    'host',
    ...blocks,
  );
}

const helperNamed = (g: Generator, name: string, scope: Scope): string =>
  scope.isDropIn
    ? `host.helper(${quote(name)})`
    : g.constant('helper', `library.helpers.get(${quote(name)})`);

export function helperCall(g: Generator, call: Call, scope: Scope, blocks: string[] = []): string {
  if (call.type === 'SubExpression' && !scope.hasOwnComponent && isComponentCall(call, scope))
    return componentValue(g, call, scope);
  const builtIn = builtInName(call, scope);
  const special = builtIn && builtInCall(g, builtIn, call, scope);
  if (special) return special;

  const path = asPath(call.path);
  const name = quote(path.original);
  const bare = bareName(path, scope) ?? '';
  const callee = scope.helpers.has(bare)
    ? helperNamed(g, bare, scope)
    : g.call('findCallee', pathValue(g, path, scope), name, call.params.length > 0, 'host');
  const args = [
    `${scope.context} ?? ${g.use('EMPTY')}`,
    ...call.params.map((param) => argument(g, param, scope)),
    optionsValue(g, call, scope, blocks),
  ];
  return g.call('helperResult', `${callee}.call(${args.join(', ')})`, name);
}

/** `(component "Name")` */
function componentValue(g: Generator, call: Call, scope: Scope): string {
  const name = textArgument(g, call.params[0] as hbs.AST.Expression, scope);
  const args = hashValue(g, call.hash, scope, true);
  const html = componentHtml(g, call, scope, g.project.start, name, args);
  const own = helperCall(g, call, { ...scope, hasOwnComponent: true });
  return `(${callsData(g, scope, name)} ? ${own} : ${g.call('asMarkup', html)})`;
}

/** These print their arguments, so under `strict` an absent one is an error. */
const PRINTERS = /^(?:format|(?:json|url|asset)$)/;

/** The HTML of the child that a call of `render` means. The pipeline finds one of its own fastest by name. */
export function childHtml(
  g: Generator,
  call: Call,
  scope: Scope,
  value: string,
  place: string,
): string {
  const given = call.params[0] as hbs.AST.Expression;
  const name = given.type === 'PathExpression' ? bareName(asPath(given), scope) : undefined;
  if (name === undefined || !scope.isFirstContext) g.findsByData = true;
  return `host.renderChild(${value}, ${place}, ${name === undefined ? name : quote(name)})`;
}

function builtInCall(g: Generator, name: string, call: Call, scope: Scope): string | undefined {
  const args = (): string[] =>
    call.params.map((param) => argument(g, param, scope, PRINTERS.test(name)));
  if (isLowered(call) && name.startsWith('g-'))
    return directiveValue(
      g,
      name,
      args().map((value) => g.call('resolve', value, scope.context)),
    );
  switch (name) {
    case 'lookup':
      expectArguments(g, call, 2, '{{lookup object key}}');
      return g.call('lookup', ...args());
    case 'render':
      expectArguments(g, call, 1, '(render Child)');
      return g.call('asMarkup', childHtml(g, call, scope, `${args()}`, 'start'));
    case 'slot':
      expectArguments(g, call, 1, '(slot "name")');
      return g.call('asSlotMarkup', `host.slot(String(${args()}), start)`);
    case 'if':
    case 'unless':
    case 'each':
    case 'with':
    case 'fill':
      throw g.error('SYNTAX', `"${name}" needs a block: {{#${name} …}}…{{/${name}}}.`, call);
  }
  if (!builtIns.has(name)) return undefined;
  if (call.type === 'BlockStatement') {
    throw g.error(
      'SYNTAX',
      `"${name}" takes no block. Write {{#if (${name} …)}} to branch on it.`,
      call,
    );
  }
  if (/^(?:eq|ne|[lg]te?)$/.test(name)) expectArguments(g, call, 2, `(${name} a b)`);
  const hash = hashValue(g, call.hash, scope, true);
  const helper = g.constant(`${name}Helper`, `${g.use('builtIns')}.get(${quote(name)})`);
  return `${helper}([${args().join(', ')}], ${hash}, host)`;
}

/** The value of `{{…}}` or `(…)`: a helper's result, a field, or the result of a function in the data. */
export function callValue(g: Generator, call: Call, scope: Scope): string {
  if (isHelperCall(call, scope)) return helperCall(g, call, scope);
  const path = asPath(call.path);
  const name = bareName(path, scope);
  if (name === undefined) return g.call('resolve', pathValue(g, path, scope, true), scope.context);
  return g.call(
    'field',
    access(g, scope.context, name),
    scope.context,
    quote(name),
    scope.frame,
    'host',
  );
}
