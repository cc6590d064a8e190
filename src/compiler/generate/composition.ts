import type { Place } from '../../html/context/place.js';
import { type Frame, freezeFrame } from '../../runtime/frames.js';
import { type Block, expectEnd } from '../../runtime/partials.js';
import type { Host } from '../../runtime/types.js';
import { either, sameContext } from './control.js';
import { argument, expectArguments } from './expressions.js';
import type { Code, Generator } from './generator.js';
import { blockSource, blockValue } from './partials.js';
import type { Scope } from './scope.js';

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
  return orDefault(g, node, scope, `host.renderChild(${child}, ${g.constant('place', g.place)})`);
}

function slotName(g: Generator, node: Statement, scope: Scope): string {
  const name = node.params[0] as hbs.AST.Expression;
  const value = argument(g, name, scope);
  return name.type === 'StringLiteral' ? value : `String(${value})`;
}

export function slot(g: Generator, node: Statement, scope: Scope): Code {
  expectArguments(g, node, 1, '{{#slot "name"}}default{{/slot}}');
  const name = node.params[0] as hbs.AST.StringLiteral;
  if (name.type === 'StringLiteral') g.slots.push([name.value, g.place]);
  return orDefault(
    g,
    node,
    scope,
    `host.slot(${slotName(g, node, scope)}, ${g.constant('place', g.place)})`,
  );
}

function sendFill(
  name: string,
  block: Block,
  context: unknown,
  frame: Frame,
  host: Host,
  mayFill: boolean,
): void {
  const variables = freezeFrame(frame, host);
  host.fill(
    name,
    (place: Place) => {
      const unit = host.library.block(block.source, place);
      expectEnd(unit, place.settled);
      return host.use(unit).run(context, variables, host, block.inlines, 0, block);
    },
    mayFill,
  );
}

/** Whether a part of a syntax tree holds a fill, or runs another template, which might. */
function mayFill(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const { type, original } = node as hbs.AST.PathExpression;
  if (type === 'PathExpression') return original === 'fill' || original === 'render';
  return /^Partial/.test(type) || Object.values(node).some(mayFill);
}

/** A fill runs when its slot is printed, since only then is its place known. */
export function fill(g: Generator, node: hbs.AST.BlockStatement, scope: Scope): Code {
  expectArguments(g, node, 1, '{{#fill "name"}}…{{/fill}}');
  if (!node.program) return [];
  const block = blockValue(g, blockSource(g, node.program, scope), scope, scope.contexts());
  return [
    g.at(node),
    `${g.call(sendFill, slotName(g, node, scope), block, scope.context, scope.frame, 'host', mayFill(node.program))};`,
  ];
}
