import { FLATTEN_AT } from '../../runtime/output.js';
import { isLowered } from '../analyze/names.js';
import { type Code, indent } from './code.js';
import { argument, expectArguments } from './expressions.js';
import type { Generator } from './generator.js';
import { bindParams, withContext } from './scope.js';
import type { Scope } from './types.js';

type Block = hbs.AST.BlockStatement;

/** A program inside a built-in block, with the context and block parameters that it is given. */
function body(
  g: Generator,
  part: hbs.AST.Program | undefined,
  scope: Scope,
  value: string,
  changes: Partial<Scope> = {},
  key?: string,
): Code {
  if (part === undefined) return [];
  const context = g.variable('context');
  const hasParams = changes.params === undefined;
  const params = bindParams(scope, part, (index) =>
    hasParams ? [context, key][index] : undefined,
  );
  const code = withContext(g, scope, context, { ...changes, params }, (inner) =>
    g.program(part, inner),
  );
  const isUsed = code.some((line) => line.includes(context));
  return isUsed ? [`const ${context} = ${value};`, ...code] : code;
}

/** A program that keeps the context, as the branches of `#if` and every `else` do. */
export function sameContext(g: Generator, part: hbs.AST.Program | undefined, scope: Scope): Code {
  const context = `${scope.context} ?? ${g.use('EMPTY')}`;
  return body(g, part, scope, context, {
    params: scope.params,
    isFirstContext: scope.isFirstContext,
  });
}

/** Generates two alternatives from the same place. */
export function either(
  g: Generator,
  block: hbs.AST.Node,
  test: string,
  yes: () => Code,
  no: () => Code,
): Code {
  const start = g.place;
  const first = yes();
  const firstEnd = g.place;
  g.place = start;
  const second = no();
  g.join(block, firstEnd, g.place);
  const otherwise = second.length > 0 ? ['} else {', ...indent(second)] : [];
  return [`if (${test}) {`, ...indent(first), ...otherwise, '}'];
}

function subject(g: Generator, block: Block, scope: Scope, name: string, required = false): string {
  expectArguments(g, block, 1, `{{#${name} value}}`);
  const value = argument(g, block.params[0] as hbs.AST.Expression, scope, required);
  return g.call('resolve', value, scope.context);
}

export function conditional(g: Generator, block: Block, scope: Scope, name: string): Code {
  const value = subject(g, block, scope, name);
  const includeZero = block.hash?.pairs.find(({ key }) => key === 'includeZero');
  const test = includeZero
    ? g.call('passes', value, argument(g, includeZero.value, scope))
    : g.call('isTruthy', value);
  return [
    g.at(block),
    ...either(
      g,
      block,
      name === 'unless' ? `!${test}` : test,
      () => sameContext(g, block.program, scope),
      () => sameContext(g, block.inverse, scope),
    ),
  ];
}

/** `g-with` keeps the data if there is no other. A second argument becomes a block parameter. */
function withDirective(g: Generator, block: Block, scope: Scope): Code {
  const [given, kept] = block.params.map((param) => argument(g, param, scope));
  const value = `${g.call('resolve', given as string, scope.context)} ?? ${scope.context}`;
  return [g.at(block), ...body(g, block.program, scope, value, {}, kept)];
}

export function withBlock(g: Generator, block: Block, scope: Scope): Code {
  if (isLowered(block)) return withDirective(g, block, scope);
  const value = g.variable('value');
  return [
    g.at(block),
    `const ${value} = ${subject(g, block, scope, 'with')};`,
    ...either(
      g,
      block,
      `!${g.call('isEmpty', value)}`,
      () => body(g, block.program, scope, value),
      () => sameContext(g, block.inverse, scope),
    ),
  ];
}

export function eachBlock(g: Generator, block: Block, scope: Scope): Code {
  const loop = g.variable('loop');
  const index = g.variable('i');
  const at = g.at(block);
  const changes = { frame: loop, loops: [loop, ...scope.loops] };
  const turn = (): Code =>
    body(g, block.program, scope, `${loop}.items[${index}]`, changes, `${loop}.key`);
  const flush = `if (out.length > ${FLATTEN_AT}) { done = host.written(done + ${g.call('flatten', 'out')}); out = ""; }`;
  const turns = (): Code => [
    `for (let ${index} = 0, count = ${loop}.items.length; ${index} < count; ${index}++) {`,
    ...indent([at, `if (!${loop}.enter(${index})) continue;`, ...g.repeat(block, turn), flush]),
    '}',
  ];
  const list = subject(g, block, scope, 'each', true);
  return [
    at,
    `const ${loop} = ${g.call('loopOver', isLowered(block) ? g.call('itemsOf', list) : list, scope.frame)};`,
    ...either(g, block, `${loop}.items.length > 0`, turns, () =>
      sameContext(g, block.inverse, scope),
    ),
  ];
}
