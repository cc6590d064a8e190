import type { Document } from './document.js';

export type Statement = hbs.AST.Statement;
export type Expression = hbs.AST.Expression;

export const isText = (node: Statement): node is hbs.AST.ContentStatement =>
  node.type === 'ContentStatement';

/** Makes the nodes of Handlebars' syntax tree, for one place in a document. */
export class Nodes {
  readonly loc: hbs.AST.SourceLocation;

  constructor(document: Document, offset: number) {
    const { line, column } = document.lines.siteOf(offset);
    const start = { line, column: column - 1 };
    this.loc = { source: '', start, end: start };
  }

  #node<T extends hbs.AST.Node>(type: string, members: object): T {
    return { type, loc: this.loc, ...members } as T;
  }

  text(value: string): Statement {
    return this.#node('ContentStatement', { value, original: value });
  }

  literal(value: string | boolean): Expression {
    const type = typeof value === 'string' ? 'StringLiteral' : 'BooleanLiteral';
    return this.#node(type, { value, original: value });
  }

  path(prefix: './' | '@' | '', parts: string[]): hbs.AST.PathExpression {
    const original = prefix + parts.join('.');
    return this.#node('PathExpression', { data: prefix === '@', depth: 0, parts, original });
  }

  hash(pairs: [key: string, value: Expression][]): hbs.AST.Hash | undefined {
    if (pairs.length === 0) return undefined;
    return this.#node('Hash', {
      pairs: pairs.map(([key, value]) => this.#node('HashPair', { key, value })),
    });
  }

  /** A call that means the built-in, whatever helpers the engine has. */
  #call<T extends hbs.AST.Node>(
    type: string,
    name: string,
    params: Expression[],
    more?: object,
  ): T {
    const path = { ...this.path('', [name]), isLowered: true };
    return this.#node(type, { path, params, isLowered: true, ...more });
  }

  value(name: string, ...params: Expression[]): Expression {
    return this.values(name, params);
  }

  values(name: string, params: Expression[]): Expression {
    return this.#call('SubExpression', name, params);
  }

  print(value: Expression): Statement {
    const call = value.type === 'SubExpression' ? value : { path: value, params: [] };
    return {
      ...call,
      type: 'MustacheStatement',
      escaped: true,
      loc: this.loc,
    } as hbs.AST.MustacheStatement;
  }

  statement(name: string, params: Expression[]): Statement {
    return this.#call('MustacheStatement', name, params, { escaped: true });
  }

  block(
    name: string,
    params: Expression[],
    body: Statement[],
    more?: object,
    blockParams?: string[],
  ): Statement {
    return this.#call('BlockStatement', name, params, {
      program: this.program(body, blockParams),
      ...more,
    });
  }

  /** Text that stands together is joined, as the parser would have it. */
  program(statements: Statement[], blockParams?: string[]): hbs.AST.Program {
    const body: Statement[] = [];
    for (const node of statements) {
      const last = body.at(-1);
      if (!isText(node)) body.push(node);
      else if (last && isText(last))
        body[body.length - 1] = { ...last, value: last.value + node.value } as Statement;
      else if (node.value !== '') body.push(node);
    }
    return this.#node('Program', { body, blockParams });
  }
}
