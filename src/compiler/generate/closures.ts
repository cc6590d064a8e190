import type { Body } from '../analyze/bodies.js';
import { literal } from './code.js';
import type { Generator } from './generator.js';
import type { Offer, Scope } from './types.js';

/** Sets a block aside, to be compiled for wherever it lands. */
export function offer(
  g: Generator,
  kind: Offer['kind'],
  name: string | undefined,
  program: hbs.AST.Program,
  scope: Scope,
): Body {
  const body = g.project.blockOf(g.template, program, [...scope.params.keys()]);
  g.offers.push({ kind, name, body });
  return body;
}

/** An expression for a block with what it sees here. */
export function closureOf(g: Generator, body: Body, scope: Scope, contexts: string): string {
  const params = `[${body.params.map((name) => scope.params.get(name) ?? 'undefined').join(', ')}]`;
  const args = [g.constant('body', literal(body.id)), contexts, params, scope.inlines];
  return `new ${g.call('BlockClosure', ...args)}`;
}
