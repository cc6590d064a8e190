import { mayFill } from '../analyze/bodies.js';
import { literalName } from '../analyze/names.js';
import { closureOf, offer } from './closures.js';
import type { Code } from './code.js';
import { either, sameContext } from './control.js';
import { argument, childHtml, expectArguments, textArgument } from './expressions.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

type Statement = hbs.AST.MustacheStatement | hbs.AST.BlockStatement;

/** Prints HTML that the host may or may not have, or else the statement's block. */
function orDefault(g: Generator, node: Statement, scope: Scope, value: string): Code {
  if (!('program' in node)) {
    g.place = g.place.settled;
    return [g.at(node), `out += ${value} ?? "";`];
  }
  const html = g.variable('html');
  const print = (): Code => {
    g.place = g.place.settled;
    return [`out += ${html};`];
  };
  return [
    g.at(node),
    `const ${html} = ${value};`,
    ...either(g, node, `${html} !== undefined`, print, () => sameContext(g, node.program, scope)),
  ];
}

export function renderChild(g: Generator, node: Statement, scope: Scope): Code {
  expectArguments(g, node, 1, '{{render Child}}');
  const child = argument(g, node.params[0] as hbs.AST.Expression, scope, !('program' in node));
  return orDefault(g, node, scope, childHtml(g, node, scope, child, g.lookUp('child', undefined)));
}

const slotName = (g: Generator, node: Statement, scope: Scope): string =>
  textArgument(g, node.params[0] as hbs.AST.Expression, scope);

export function slot(g: Generator, node: Statement, scope: Scope): Code {
  expectArguments(g, node, 1, '{{#slot "name"}}default{{/slot}}');
  const name = literalName(node.params[0]);
  if (name !== undefined) g.slots.push([name, g.place]);
  return orDefault(
    g,
    node,
    scope,
    `host.slot(${slotName(g, node, scope)}, ${g.lookUp('slot', name)})`,
  );
}

export function fill(g: Generator, node: hbs.AST.BlockStatement, scope: Scope): Code {
  expectArguments(g, node, 1, '{{#fill "name"}}…{{/fill}}');
  if (!node.program) return [];
  if (mayFill(node.program)) g.findsByData = true;
  const body = offer(g, 'fill', literalName(node.params[0]), node.program, scope);
  const block = closureOf(g, body, scope, scope.contexts());
  return [
    g.at(node),
    `${g.call('sendFill', slotName(g, node, scope), block, scope.context, scope.frame, 'host', mayFill(node.program))};`,
  ];
}
