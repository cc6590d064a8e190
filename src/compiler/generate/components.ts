import { RenderError } from '../../errors.js';
import { climbs, mayFill } from '../analyze/bodies.js';
import { handedOn, isPart, splitBlock, strayPart, useFacts } from '../analyze/components.js';
import { type Call, isLowered, literalName } from '../analyze/names.js';
import { closureOf, offer } from './closures.js';
import { type Code, quote } from './code.js';
import { callsData, componentHtml } from './component-call.js';
import { either } from './control.js';
import { argument, expectArguments, hashValue, textArgument } from './expressions.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

type Statement = hbs.AST.MustacheStatement | hbs.AST.BlockStatement;

function handOver(
  g: Generator,
  program: hbs.AST.Program,
  spelt: string | undefined,
  name: string,
  scope: Scope,
): string {
  const kind = spelt?.startsWith('=') ? 'attribute' : 'part';
  const contexts = climbs(program) ? scope.contexts() : 'undefined';
  const closure = closureOf(g, offer(g, kind, spelt, program, scope), scope, contexts);
  return g.call('blockFor', name, closure, scope.context, scope.frame, 'host', mayFill(program));
}

/** The test for a block that only hands something on: without that, the callee keeps its default. */
function isPresent(g: Generator, program: hbs.AST.Program, scope: Scope): string | undefined {
  const { isSlot, what } = handedOn(program, scope) ?? {};
  if (what === undefined) return undefined;
  const value = argument(g, what, scope, true);
  return isSlot ? `host.hasOutlet(${value})` : g.call('isTruthy', value);
}

/** A statement among a component's parts, where nothing is printed. `undefined` if it is a condition or a loop. */
export function amongParts(g: Generator, node: hbs.AST.Node, scope: Scope): Code | undefined {
  if (!isPart(node, scope)) return node.type === 'BlockStatement' ? undefined : [];
  expectArguments(g, node, 1, '{{#part "name"}}…{{/part}}');
  if (node.inverse)
    throw g.error('SYNTAX', 'A part has no {{else}}. Put an #if around or inside it.', node);
  const given = node.params[0] as hbs.AST.Expression;
  const name = textArgument(g, given, scope);
  const test = isPresent(g, node.program, scope);
  const push = `${scope.parts}.push(${handOver(g, node.program, literalName(given), name, scope)});`;
  return [g.at(node), test ? `if (${test}) ${push}` : push];
}

function call(g: Generator, node: Statement, scope: Scope): Code {
  const { content, parts } = splitBlock(node, scope);
  let code: Code = [];
  const list = content || parts.length > 0 ? g.variable('parts') : undefined;
  if (list) {
    const inner = { ...scope, parts: list };
    const first = content ? handOver(g, content, 'content', quote('content'), scope) : '';
    const test = content && isPresent(g, content, scope);
    if (test) code.push(g.at(node));
    code.push(`const ${list} = ${test ? `!${test} ? [] : ` : ''}[${first}];`);
    code = code.concat(
      g.program({ ...(node as hbs.AST.BlockStatement).program, body: parts }, inner),
    );
  }
  const name = textArgument(g, node.params[0] as hbs.AST.Expression, scope);
  // V8 is slow to add a key to an object that has no room for it.
  const room = content
    ? [{ key: 'content', value: { type: 'UndefinedLiteral' } } as hbs.AST.HashPair]
    : [];
  const hash = { ...node.hash, pairs: [...(node.hash?.pairs ?? []), ...room] };
  const args = hashValue(g, hash, scope, true);
  const { spread } = useFacts(node);
  const fields = spread && argument(g, spread, scope);
  const fault = faultOf(g, node, scope);
  const html = componentHtml(g, node, scope, g.place, name, args, list, fault, fields);
  g.place = g.place.settled;
  return [...code, g.at(node), `out += ${html};`];
}

function faultOf(g: Generator, node: Call, scope: Scope): string | undefined {
  const { project } = g;
  const spelt = literalName(node.params[0]);
  if (spelt === undefined || project.settings.components.has(spelt)) return undefined;
  try {
    if (isLowered(node)) project.has(spelt);
  } catch (error) {
    // A build would know only that it lacks the name.
    if (error instanceof RenderError) return error.reason;
    throw error;
  }
  return strayPart(node, scope, (name) => project.tryTemplate(name))?.reason;
}

/** `asHelper` generates the same statement as a call of a function in the data. */
export function component(
  g: Generator,
  node: Statement,
  scope: Scope,
  asHelper: (scope: Scope) => Code,
): Code {
  if (isLowered(node)) return call(g, node, scope);
  const name = textArgument(g, node.params[0] as hbs.AST.Expression, scope);
  return [
    g.at(node),
    ...either(
      g,
      node,
      `!(${callsData(g, scope, name)})`,
      () => call(g, node, scope),
      () => asHelper({ ...scope, hasOwnComponent: true }),
    ),
  ];
}
