import { RenderError } from '../../errors.js';
import { isComponentCall } from '../analyze/components.js';
import { builtInName, isLowered } from '../analyze/names.js';
import type { Code } from './code.js';
import { amongParts, component } from './components.js';
import { fill, renderChild, slot } from './composition.js';
import { conditional, eachBlock, withBlock } from './control.js';
import { outlet, overridden } from './directives.js';
import type { Generator } from './generator.js';
import { helperBlock } from './helper-blocks.js';
import { mustache, staticText } from './output.js';
import { declareInlines, partial } from './partials.js';
import type { Scope } from './types.js';

const textOf = (node: hbs.AST.Node | undefined): string =>
  node?.type === 'ContentStatement' ? (node as hbs.AST.ContentStatement).value : '';

export function program(g: Generator, part: hbs.AST.Program, outer: Scope): Code {
  const [declarations, scope] = declareInlines(g, part, outer);
  const statements = part.body.flatMap((node, index) => {
    try {
      return statement(g, node, scope, part.body[index + 1]);
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      if (!g.project.onFault) throw g.locate(error, node);
      g.project.onFault(g.locate(error, node));
      return [];
    }
  });
  return [...declarations, ...statements];
}

function statement(
  g: Generator,
  node: hbs.AST.Node,
  scope: Scope,
  next: hbs.AST.Node | undefined,
): Code {
  const part = scope.parts && amongParts(g, node, scope);
  if (part) return part;
  switch (node.type) {
    case 'ContentStatement':
      return staticText(g, textOf(node), node, next === undefined);
    case 'MustacheStatement':
      return mustacheStatement(g, node as hbs.AST.MustacheStatement, scope, textOf(next));
    case 'BlockStatement':
      return blockStatement(g, node as hbs.AST.BlockStatement, scope);
    case 'PartialStatement':
    case 'PartialBlockStatement':
      return partial(g, node as hbs.AST.PartialStatement, scope);
    default:
      return [];
  }
}

function mustacheStatement(
  g: Generator,
  node: hbs.AST.MustacheStatement,
  scope: Scope,
  following: string,
): Code {
  if (isLowered(node) && builtInName(node, scope) === 'g-slot') return outlet(g, node, scope);
  if (isLowered(node) && builtInName(node, scope) === 'g-others') return overridden(g, node, scope);
  if (!scope.hasOwnComponent && isComponentCall(node, scope))
    return component(g, node, scope, (own) => mustache(g, node, own, following));
  const name = builtInName(node, scope);
  if (name === 'render') return renderChild(g, node, scope);
  return name === 'slot' ? slot(g, node, scope) : mustache(g, node, scope, following);
}

function blockStatement(g: Generator, node: hbs.AST.BlockStatement, scope: Scope): Code {
  if ((isLowered(node) || !scope.hasOwnComponent) && isComponentCall(node, scope))
    return component(g, node, scope, (own) => helperBlock(g, node, own));
  const name = builtInName(node, scope);
  if (isLowered(node) && name === 'g-own') return overridden(g, node, scope);
  if (isLowered(node) && name === 'part') {
    const reason =
      'g-use-slot cannot be in a block or a repeat that also holds other content. Give it its own.';
    throw g.error('SYNTAX', reason, node);
  }
  switch (name) {
    case 'if':
    case 'unless':
      return conditional(g, node, scope, name);
    case 'with':
      return withBlock(g, node, scope);
    case 'each':
      return eachBlock(g, node, scope);
    case 'render':
      return renderChild(g, node, scope);
    case 'slot':
      return slot(g, node, scope);
    case 'fill':
      return fill(g, node, scope);
    default:
      return helperBlock(g, node, scope);
  }
}
