/** What the syntax trees of TypeScript 5, 6 and 7 have in common. */
export interface Node {
  readonly kind: number;
  readonly parent: Node;
  readonly text?: string;
  readonly name?: Node;
  readonly propertyName?: Node;
  readonly expression?: Node;
  readonly argumentExpression?: Node;
  readonly initializer?: Node;
  readonly body?: Node;
  readonly type?: Node;
  readonly left?: Node;
  readonly right?: Node;
  readonly operatorToken?: Node;
  readonly whenTrue?: Node;
  readonly whenFalse?: Node;
  readonly head?: Node;
  readonly literal?: Node;
  readonly dotDotDotToken?: Node;
  readonly questionToken?: Node;
  readonly asteriskToken?: Node;
  readonly arguments?: readonly Node[];
  readonly parameters?: readonly Node[];
  readonly properties?: readonly Node[];
  readonly elements?: readonly Node[];
  readonly members?: readonly Node[];
  readonly modifiers?: readonly Node[];
  readonly templateSpans?: readonly Node[];
  readonly heritageClauses?: readonly { token: number; types: readonly Node[] }[];
  forEachChild(visit: (child: Node) => void): void;
  getSourceFile(): SourceFile;
  getStart(): number;
}

export interface SourceFile extends Node {
  readonly fileName: string;
  readonly text: string;
  getLineAndCharacterOfPosition(position: number): { line: number; character: number };
}

export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function locationAt(source: SourceFile, position: number): Location {
  const { line, character } = source.getLineAndCharacterOfPosition(position);
  return { file: source.fileName, line: line + 1, column: character + 1 };
}

export const locationOf = (node: Node): Location =>
  locationAt(node.getSourceFile(), node.getStart());

const FUNCTIONS = new Set([
  'ArrowFunction',
  'FunctionExpression',
  'FunctionDeclaration',
  'MethodDeclaration',
  'GetAccessor',
  'SetAccessor',
  'Constructor',
]);
const WRAPPERS = new Set([
  'ParenthesizedExpression',
  'AsExpression',
  'SatisfiesExpression',
  'NonNullExpression',
  'TypeAssertionExpression',
  'AwaitExpression',
]);

/** Reads nodes by the names of their kinds, since each version numbers them differently. */
export class Syntax {
  readonly #names: string[] = [];

  constructor(kinds: Record<string, unknown>) {
    for (const [name, kind] of Object.entries(kinds))
      if (typeof kind === 'number' && !/^(?:First|Last)/.test(name)) this.#names[kind] ??= name;
  }

  kindOf(node: { kind: number } | undefined): string {
    return (node && this.#names[node.kind]) ?? '';
  }

  is(node: Node | undefined, ...kinds: string[]): boolean {
    return kinds.includes(this.kindOf(node));
  }

  isFunction(node: Node | undefined): boolean {
    return FUNCTIONS.has(this.kindOf(node));
  }

  isClass(node: Node | undefined): boolean {
    return this.is(node, 'ClassDeclaration', 'ClassExpression');
  }

  isWrapper(node: Node | undefined): boolean {
    return WRAPPERS.has(this.kindOf(node));
  }

  /** The expression inside any parentheses, casts and `await`. */
  inner(node: Node): Node {
    return this.isWrapper(node) ? this.inner(node.expression as Node) : node;
  }

  outer(node: Node): Node {
    return this.isWrapper(node.parent) ? this.outer(node.parent) : node;
  }

  /** A member's name, unless it is computed. */
  keyOf({ name }: Node): string | undefined {
    return this.is(name, 'ComputedPropertyName') ? undefined : name?.text;
  }

  /** `f` for `f` and for `a.f`. */
  lastName(node: Node | undefined): string | undefined {
    return this.is(node, 'Identifier') ? node?.text : node?.name?.text;
  }

  /** `a.b.c` as text, with nothing for what is not a name. */
  dotted(node: Node | undefined): string {
    if (this.is(node, 'PropertyAccessExpression'))
      return `${this.dotted(node?.expression)}.${node?.name?.text}`;
    return this.is(node, 'Identifier') ? (node?.text as string) : '';
  }

  isAssignment(node: Node): boolean {
    return /^(?:|QuestionQuestion|BarBar|AmpersandAmpersand|Plus)EqualsToken$/.test(
      this.kindOf(node.operatorToken),
    );
  }

  hasModifier(node: Node, kind: string): boolean {
    return node.modifiers?.some((modifier) => this.is(modifier, kind)) ?? false;
  }

  /** Without TypeScript's `this` parameter. */
  parametersOf(node: Node): Node[] {
    return [...(node.parameters ?? [])].filter(({ name }) => name?.text !== 'this');
  }

  baseOf(node: Node): Node | undefined {
    const clause = node.heritageClauses?.find(
      ({ token }) => this.#names[token] === 'ExtendsKeyword',
    );
    return clause?.types[0]?.expression;
  }

  /** The nodes of a kind below one. With `isOwn`, not those in the functions inside it. */
  find(root: Node, kind: string, isOwn = false): Node[] {
    const found: Node[] = [];
    const visit = (node: Node): void => {
      if (this.kindOf(node) === kind) found.push(node);
      if (!isOwn || !this.isFunction(node)) node.forEachChild(visit);
    };
    root.forEachChild(visit);
    return found;
  }
}

export function closest(node: Node, test: (node: Node) => boolean): Node | undefined {
  let found: Node | undefined = node;
  while (found && !test(found)) found = found.parent;
  return found;
}

export const contains = (outer: Node, node: Node): boolean =>
  closest(node, (one) => one === outer) !== undefined;
