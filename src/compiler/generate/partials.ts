import { extend } from '../../runtime/copy.js';
import {
  Block,
  type BlockSource,
  callPartial,
  PARTIAL_BLOCK,
  type PartialCall,
  withInlines,
  withPartialBlock,
} from '../../runtime/partials.js';
import type { Unit } from '../../runtime/types.js';
import { argument, hashValue } from './expressions.js';
import { type Code, type Generator, quote } from './generator.js';
import { staticText } from './output.js';
import { asPath } from './paths.js';
import type { Scope } from './scope.js';

type Partial = hbs.AST.PartialStatement | hbs.AST.PartialBlockStatement;

export function blockSource(g: Generator, program: hbs.AST.Program, scope: Scope): BlockSource {
  return { template: g.template, program, params: [...scope.params.keys()] };
}

export function blockValue(
  g: Generator,
  source: BlockSource,
  scope: Scope,
  contexts: string,
): string {
  const params = `[${[...scope.params.values()].join(', ')}]`;
  const args = [g.constant('source', source), contexts, params, scope.inlines];
  return `new ${g.constant('Block', Block)}(${args.join(', ')})`;
}

const isDecorator = (node: hbs.AST.Node): node is hbs.AST.DecoratorBlock =>
  node.type === 'DecoratorBlock' || node.type === 'Decorator';

/**
 * Declares a program's inline partials, which hold for all of it. Those in a partial block are
 * also handed to the partial (`isHandedOn`), and then see only what the caller sees.
 */
export function declareInlines(
  g: Generator,
  program: hbs.AST.Program,
  scope: Scope,
  isHandedOn = false,
): [Code, Scope] {
  const defined = new Map(scope.defined);
  const entries = (program.body as hbs.AST.Node[]).filter(isDecorator).map((node) => {
    const [name] = node.params;
    if (asPath(node.path).original !== 'inline' || !node.program || !name) {
      throw g.error('SYNTAX', 'The only decorator is {{#*inline "name"}}…{{/inline}}.', node);
    }
    const source = blockSource(g, node.program, scope);
    if (name.type === 'StringLiteral') defined.set((name as hbs.AST.StringLiteral).value, source);
    const contexts = isHandedOn ? scope.contexts() : scope.outerContexts();
    return `[${argument(g, name, scope)}, ${blockValue(g, source, scope, contexts)}]`;
  });
  if (entries.length === 0) return [[], scope];
  const inlines = g.variable('inlines');
  const value = g.call(withInlines, scope.inlines, `[${entries.join(', ')}]`, !isHandedOn);
  return [[`const ${inlines} = ${value};`], { ...scope, inlines, defined }];
}

function givenContext(g: Generator, node: Partial, scope: Scope): string {
  const [given, ...extra] = node.params;
  if (extra.length > 0) {
    throw g.error(
      'SYNTAX',
      'A partial takes one context. Pass more as {{> name key=value}}.',
      node,
    );
  }
  return given ? argument(g, given, scope) : scope.context;
}

function adopt(g: Generator, unit: Unit): void {
  for (const template of unit.templates) g.templates.add(template);
  g.slots.push(...unit.slots.filter((slot) => !g.slots.includes(slot)));
}

export function partial(g: Generator, node: Partial, scope: Scope): Code {
  const code = 'indent' in node ? staticText(g, node.indent) : [];
  const [given, frame] = [g.variable('context'), g.variable('frame')];
  code.push(g.at(node), `const ${given} = ${givenContext(g, node, scope)};`);
  const context = node.hash ? g.variable('context') : given;
  if (node.hash)
    code.push(`const ${context} = ${g.call(extend, given, hashValue(g, node.hash, scope))};`);

  let callerFrame = `host.frameFor(${given}, ${scope.frame})`;
  let { inlines } = scope;
  const block = 'program' in node ? blockSource(g, node.program, scope) : undefined;
  if (block) {
    callerFrame = g.call(
      withPartialBlock,
      callerFrame,
      'host',
      blockValue(g, block, scope, scope.contexts()),
    );
    const [declarations, inner] = declareInlines(g, block.program, scope, true);
    code.push(...declarations);
    inlines = inner.inlines;
  }
  code.push(`const ${frame} = ${callerFrame};`);

  const start = g.place;
  const name = node.name.type === 'SubExpression' ? undefined : asPath(node.name).original;
  const isNamed = name !== undefined && name !== '@partial-block';
  const inline = isNamed ? scope.defined.get(name) : undefined;
  const unit = isNamed ? g.library.link(inline ?? name, start) : undefined;
  if (unit) adopt(g, unit);
  // Without its partial, a block stands in for it.
  const fallback = block && !unit ? g.library.link(block, start) : undefined;
  g.place = unit?.end ?? start.settled.union(fallback?.end ?? start.settled);

  const call: PartialCall = { start, end: g.place, hasBlock: block !== undefined };
  let target = name === undefined ? argument(g, node.name, scope) : quote(name);
  if (name === '@partial-block') target = g.constant('PARTIAL_BLOCK', PARTIAL_BLOCK);
  const args = [context, frame, 'host', inlines, 'depth + 1'];
  const lookedUp = g.call(callPartial, g.constant('call', call), target, ...args);
  if (!unit || inline) return [...code, `out += ${lookedUp};`];
  // A caller's inline partial of the same name comes first.
  const linked = `${g.constant('partial', unit.run)}(${args.join(', ')})`;
  return [...code, `out += ${inlines}?.has(${target}) ? ${lookedUp} : ${linked};`];
}
