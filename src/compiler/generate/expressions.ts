import { Markup, SlotMarkup } from '../../html/markup.js';
import { field, findCallee, helperOptions, helperResult } from '../../runtime/calls.js';
import { EMPTY } from '../../runtime/frames.js';
import { builtIns } from '../../runtime/helpers/index.js';
import { lookupProperty, resolve } from '../../runtime/read.js';
import { type Generator, quote } from './generator.js';
import { access, asPath, bareName, isBlockParam, pathValue } from './paths.js';
import type { Scope } from './scope.js';

export type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

const hasArguments = (call: Call): boolean => call.params.length > 0 || call.hash !== undefined;

const HANDLEBARS_OWN = ['if', 'unless', 'each', 'with', 'lookup', 'log'];

/**
 * The name of the built-in that a call means, unless the user has replaced it. Those that
 * Handlebars lacks need arguments, so that data of the same name still prints.
 */
export function builtInName(g: Generator, call: Call, scope: Scope): string | undefined {
  const name = bareName(asPath(call.path), scope);
  if (name === undefined || g.library.helpers.has(name)) return undefined;
  return hasArguments(call) || HANDLEBARS_OWN.includes(name) ? name : undefined;
}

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
  const loc = g.constant('loc', { start, end });
  return g.call(
    helperOptions,
    name,
    hashValue(g, call.hash, scope),
    loc,
    scope.frame,
    'host',
    ...blocks,
  );
}

export function isHelperCall(g: Generator, call: Call, scope: Scope): boolean {
  const path = asPath(call.path);
  if (path.parts.length === 1 && isBlockParam(path, scope)) return false;
  if (call.type === 'SubExpression' || hasArguments(call)) return true;
  const name = bareName(path, scope);
  return name !== undefined && (g.library.helpers.has(name) || HANDLEBARS_OWN.includes(name));
}

export function helperCall(g: Generator, call: Call, scope: Scope, blocks: string[] = []): string {
  const builtIn = builtInName(g, call, scope);
  const special = builtIn && builtInCall(g, builtIn, call, scope);
  if (special) return special;

  const path = asPath(call.path);
  const name = quote(path.original);
  const helper = g.library.helpers.get(bareName(path, scope) ?? '');
  const callee = helper
    ? g.constant('helper', helper)
    : g.call(findCallee, pathValue(g, path, scope), name, call.params.length > 0, 'host');
  const args = [
    `${scope.context} ?? ${g.constant('EMPTY', EMPTY)}`,
    ...call.params.map((param) => argument(g, param, scope)),
    optionsValue(g, call, scope, blocks),
  ];
  return g.call(helperResult, `${callee}.call(${args.join(', ')})`, name);
}

const asMarkup = (html: string | undefined): Markup | undefined =>
  html === undefined ? undefined : new Markup(html);

const asSlotMarkup = (html: string | undefined): Markup | undefined =>
  html === undefined ? undefined : new SlotMarkup(html);

const lookup = (holder: unknown, key: unknown): unknown => holder && lookupProperty(holder, key);

/** These print their arguments, so under `strict` an absent one is an error. */
const PRINTERS = /^(?:format|(?:json|url|asset)$)/;

function builtInCall(g: Generator, name: string, call: Call, scope: Scope): string | undefined {
  const args = (): string[] =>
    call.params.map((param) => argument(g, param, scope, PRINTERS.test(name)));
  const text = (): string => g.constant('place', g.library.start);
  switch (name) {
    case 'lookup':
      expectArguments(g, call, 2, '{{lookup object key}}');
      return g.call(lookup, ...args());
    case 'render':
      expectArguments(g, call, 1, '(render Child)');
      return g.call(asMarkup, `host.renderChild(${args()}, ${text()})`);
    case 'slot':
      expectArguments(g, call, 1, '(slot "name")');
      return g.call(asSlotMarkup, `host.slot(String(${args()}), ${text()})`);
    case 'if':
    case 'unless':
    case 'each':
    case 'with':
    case 'fill':
      throw g.error('SYNTAX', `"${name}" needs a block: {{#${name} …}}…{{/${name}}}.`, call);
  }
  const helper = builtIns.get(name);
  if (helper === undefined) return undefined;
  if (call.type === 'BlockStatement') {
    throw g.error(
      'SYNTAX',
      `"${name}" takes no block. Write {{#if (${name} …)}} to branch on it.`,
      call,
    );
  }
  if (/^(?:eq|ne|[lg]te?)$/.test(name)) expectArguments(g, call, 2, `(${name} a b)`);
  const hash = hashValue(g, call.hash, scope, true);
  return `${g.constant(`${name}Helper`, helper)}([${args().join(', ')}], ${hash}, host)`;
}

/** The value of `{{…}}` or `(…)`: a helper's result, a field, or the result of a function in the data. */
export function callValue(g: Generator, call: Call, scope: Scope): string {
  if (isHelperCall(g, call, scope)) return helperCall(g, call, scope);
  const path = asPath(call.path);
  const name = bareName(path, scope);
  if (name === undefined) return g.call(resolve, pathValue(g, path, scope, true), scope.context);
  return g.call(
    field,
    access(g, scope.context, name),
    scope.context,
    quote(name),
    scope.frame,
    'host',
  );
}
