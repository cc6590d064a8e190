import { asPath, literalName } from '../analyze/names.js';
import { closureOf, offer } from './closures.js';
import { type Code, quote } from './code.js';
import { argument, hashValue } from './expressions.js';
import type { Generator } from './generator.js';
import { staticText } from './output.js';
import type { Generated, Scope } from './types.js';

type Partial = hbs.AST.PartialStatement | hbs.AST.PartialBlockStatement;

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
    const spelt = literalName(name);
    const body = offer(g, 'inline', spelt, node.program, scope);
    if (spelt !== undefined) defined.set(spelt, body);
    const contexts = isHandedOn ? scope.contexts() : scope.outerContexts();
    return `[${argument(g, name, scope)}, ${closureOf(g, body, scope, contexts)}]`;
  });
  if (entries.length === 0) return [[], scope];
  const inlines = g.variable('inlines');
  const value = g.call('withInlines', scope.inlines, `[${entries.join(', ')}]`, !isHandedOn);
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

function adopt(g: Generator, linked: Generated): void {
  for (const template of linked.templates) g.templates.add(template);
  g.slots.push(...linked.slots.filter((slot) => !g.slots.includes(slot)));
}

export function partial(g: Generator, node: Partial, scope: Scope): Code {
  const indent = 'indent' in node ? node.indent : '';
  const code = scope.isDropIn ? [] : staticText(g, indent, node);
  // There the host indents every line, and nothing if the partial is empty.
  if (scope.isDropIn && indent) g.place = g.place.union(g.place.write(indent).end);
  const [given, frame] = [g.variable('context'), g.variable('frame')];
  code.push(g.at(node), `const ${given} = ${givenContext(g, node, scope)};`);
  const context = node.hash ? g.variable('context') : given;
  if (node.hash)
    code.push(`const ${context} = ${g.call('extend', given, hashValue(g, node.hash, scope))};`);

  let callerFrame = `host.frameFor(${given}, ${scope.frame})`;
  let { inlines } = scope;
  const name = node.name.type === 'SubExpression' ? undefined : asPath(node.name).original;
  const block = 'program' in node ? offer(g, 'partialBlock', name, node.program, scope) : undefined;
  if (block) {
    callerFrame = g.call(
      'withPartialBlock',
      callerFrame,
      'host',
      closureOf(g, block, scope, scope.contexts()),
    );
    const [declarations, inner] = declareInlines(g, block.program, scope, true);
    code.push(...declarations);
    inlines = inner.inlines;
  }
  code.push(`const ${frame} = ${callerFrame};`);

  const start = g.place;
  const isNamed = name !== undefined && name !== '@partial-block';
  const inline = isNamed ? scope.defined.get(name) : undefined;
  const linked = isNamed ? g.project.tryGenerate(inline ?? name, start) : undefined;
  if (linked) adopt(g, linked);
  // A partial that is given a child's data prints that child's `@id` and children.
  const keepsContext = scope.isFirstContext && node.params.length === 0 && !node.hash;
  if (!keepsContext || !linked || linked.findsByData || block || scope.defined.size > 0)
    g.findsByData = true;
  // Without its partial, a block stands in for it.
  const fallback = block && !linked ? g.project.tryGenerate(block, start) : undefined;
  g.place = linked?.end ?? start.settled.union(fallback?.end ?? start.settled);

  const from = g.lookUp(name === '@partial-block' ? 'partialBlock' : 'partial', name, start);
  const call = `{ start: ${from}, end: ${g.ending(g.place)}, hasBlock: ${block !== undefined} }`;
  let target = name === undefined ? argument(g, node.name, scope) : quote(name);
  if (name === '@partial-block') target = g.use('PARTIAL_BLOCK');
  const args = [context, frame, 'host', inlines, 'depth + 1'];
  const lookedUp = g.call('callPartial', g.constant('call', call), target, ...args);
  if (scope.isDropIn && indent)
    return [...code, `out += host.indent(${lookedUp}, ${quote(indent)});`];
  if (!linked || inline || scope.isDropIn) return [...code, `out += ${lookedUp};`];
  // A caller's inline partial of the same name comes first.
  g.linked.push(linked);
  const run = g.constant('partial', `library.compiled(${target}, ${from}).run`);
  const direct = `${run}(${args.join(', ')})`;
  return [...code, `out += ${inlines}?.has(${target}) ? ${lookedUp} : ${direct};`];
}
