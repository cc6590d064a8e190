import { memo } from './memo.js';
import { closest, contains, type Node, Syntax } from './syntax.js';
import { Types } from './types.js';
import type { Program, TsSymbol, TsType } from './typescript.js';

/** A change to an object after it was made: `a.b = value`, `a.push(value)`, `Object.assign(a, value)`. */
export interface Write {
  readonly how: 'assign' | 'push' | 'set' | 'merge';
  /** What the target's path starts from, such as a variable or `this`. */
  readonly root: Node;
  /** The names below that, with `undefined` for one that is computed. */
  readonly path: readonly (string | undefined)[];
  readonly values: readonly Node[];
}

function add<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!map.get(key)?.push(item)) map.set(key, [item]);
}

const MERGES = /^(?:Object|_|lodash)\.(?:assign|merge|extend|defaults)$/;
const DEFINES = /^(?:Object\.defineProperty|Reflect\.set)$/;

/** An index of the project's source, made in one pass and without the type checker. */
export class Code {
  readonly syntax: Syntax;
  readonly types: Types;
  readonly objects: Node[] = [];
  readonly classes: Node[] = [];
  readonly writes: Write[] = [];
  /** Every name that is assigned to or defined as a property of whatever object, Mongoose's virtuals too. */
  readonly assigned = new Set<string>();
  readonly #identifiers = new Map<string, Node[]>();
  readonly #writesByRoot = new Map<string, Write[]>();
  /** The further names that imports and exports give to one. */
  readonly #aliases = new Map<string, string[]>();
  readonly #files: ReadonlySet<Node>;

  constructor(readonly program: Program) {
    this.syntax = new Syntax(program.SyntaxKind);
    this.types = new Types(program);
    const sources = program.files.filter(({ fileName }) => !/\.d\.[cm]?ts$/.test(fileName));
    this.#files = new Set(sources);
    const visit = (node: Node): void => {
      this.#note(node);
      node.forEachChild(visit);
    };
    for (const file of sources) visit(file);
  }

  #note(node: Node): void {
    const { syntax } = this;
    switch (syntax.kindOf(node)) {
      case 'Identifier':
        add(this.#identifiers, node.text as string, node);
        break;
      case 'ObjectLiteralExpression':
        this.objects.push(node);
        break;
      case 'ClassDeclaration':
      case 'ClassExpression':
        this.classes.push(node);
        break;
      case 'ImportSpecifier':
      case 'ExportSpecifier':
      case 'BindingElement':
        if (node.propertyName?.text && node.name?.text)
          add(this.#aliases, node.propertyName.text, node.name.text);
        break;
      case 'ImportClause':
        if (node.name?.text) add(this.#aliases, 'default', node.name.text);
        break;
      case 'BinaryExpression':
        if (syntax.isAssignment(node)) this.#write('assign', node.left, [node.right as Node]);
        break;
      case 'CallExpression':
        this.#noteCall(node, node.expression as Node, [...(node.arguments ?? [])]);
    }
  }

  #noteCall({ parent }: Node, callee: Node, args: Node[]): void {
    const name = this.syntax.dotted(callee);
    const method = callee.name?.text ?? '';
    const defined = DEFINES.test(name) ? args[1] : method === 'virtual' ? args[0] : undefined;
    if (this.syntax.is(defined, 'StringLiteral'))
      for (const key of defined?.text?.split('.') ?? []) this.assigned.add(key);

    if (name === 'require' && parent.name?.text) add(this.#aliases, 'default', parent.name.text);
    else if (MERGES.test(name)) this.#write('merge', args[0], args.slice(1));
    else if (DEFINES.test(name)) this.#write('merge', args[0], [callee]);
    else if (/^(?:push|unshift|add)$/.test(method)) this.#write('push', callee.expression, args);
    else if (method === 'splice') this.#write('push', callee.expression, args.slice(2));
    else if (method === 'set' && args.length === 2) this.#write('set', callee.expression, args);
  }

  #write(how: Write['how'], target: Node | undefined, values: Node[]): void {
    const { syntax } = this;
    if (!target) return;
    const path: (string | undefined)[] = [];
    let root = syntax.inner(target);
    while (syntax.is(root, 'PropertyAccessExpression', 'ElementAccessExpression')) {
      const key = root.name ?? root.argumentExpression;
      path.unshift(root.name || syntax.is(key, 'StringLiteral') ? key?.text : undefined);
      root = syntax.inner(root.expression as Node);
    }
    const write = { how, root, path, values };
    this.writes.push(write);
    const isThis = syntax.is(root, 'ThisKeyword');
    add(this.#writesByRoot, isThis ? 'this' : (root.text ?? ''), write);
    // What a class gives itself is known to be its own.
    if (isThis && path.length === 1 && this.classAround(root)) return;
    const merged =
      how === 'merge' ? values.flatMap(({ properties }) => [...(properties ?? [])]) : [];
    for (const key of how === 'assign' ? [path.at(-1)] : merged.map((one) => syntax.keyOf(one)))
      if (key) this.assigned.add(key);
  }

  isOwn(node: Node): boolean {
    return this.#files.has(node.getSourceFile());
  }

  identifiers(name: string): readonly Node[] {
    return this.#identifiers.get(name) ?? [];
  }

  /** The expressions that end in a name, or in one that it is imported as: `name` and `a.name`. */
  mentions(name: string): Node[] {
    const names = new Set([name]);
    for (const one of names) for (const alias of this.#aliases.get(one) ?? []) names.add(alias);
    return [...names]
      .flatMap((one) => this.identifiers(one))
      .flatMap((node) => {
        const { parent } = node;
        if (parent.name !== node && parent.propertyName !== node) return node;
        if (this.syntax.is(parent, 'ShorthandPropertyAssignment')) return node;
        return this.syntax.is(parent, 'PropertyAccessExpression') ? parent : [];
      });
  }

  callsOf(...names: string[]): Node[] {
    return names
      .flatMap((name) => this.mentions(name))
      .filter((node) => node.parent.expression === node && node.parent.arguments)
      .map(({ parent }) => parent);
  }

  /** The object literals that spell out a key. */
  objectsWith(key: string): Node[] {
    return this.objects.filter((node) => this.#keysOf(node).includes(key));
  }

  /** Whether any object is given a key of this name. */
  isKey(name: string): boolean {
    return this.assigned.has(name) || this.objectsWith(name).length > 0;
  }

  readonly #keysOf = memo((node: Node) =>
    [...(node.properties ?? [])].map((one) => this.syntax.keyOf(one)),
  );

  /** Where a name is declared, past any imports. Of overloads, it is the one with a body. */
  readonly declarationOf = memo((node: Node): Node | undefined => {
    const { checker } = this.program;
    const symbol = this.syntax.is(node.parent, 'ShorthandPropertyAssignment')
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node.name ?? node);
    const all = this.types.declarationsOf(symbol);
    const isType = (one: Node) => /^(?:Interface|TypeAlias)/.test(this.syntax.kindOf(one));
    return all.find(({ body }) => body) ?? all.find((one) => !isType(one));
  });

  /** A type that a module exports, which in JavaScript is any `@typedef`. */
  exportedType(file: Node, name: string): TsType | undefined {
    const symbol = this.exported(file, name);
    return symbol && this.types.named(symbol);
  }

  exported(file: Node, name: string): TsSymbol | undefined {
    const { checker } = this.program;
    const module = checker.getSymbolAtLocation(file);
    return module && checker.getExportsOfModule(module).find((one) => one.name === name);
  }

  readonly writesTo = memo((declaration: Node): Write[] =>
    (this.#writesByRoot.get(declaration.name?.text ?? '') ?? []).filter(
      ({ root }) => this.#canSee(root, declaration) && this.declarationOf(root) === declaration,
    ),
  );

  /** The calls that are handed a variable, and so may change it. */
  readonly callsGiven = memo((declaration: Node): { call: Node; index: number }[] =>
    this.identifiers(declaration.name?.text ?? '').flatMap((node) => {
      const index = node.parent.arguments?.indexOf(node) ?? -1;
      const isIt = index >= 0 && this.#canSee(node, declaration);
      return isIt && this.declarationOf(node) === declaration ? { call: node.parent, index } : [];
    }),
  );

  #canSee(node: Node, declaration: Node): boolean {
    const scope = closest(declaration.parent, (one) => this.syntax.isFunction(one));
    return !scope || contains(scope, node);
  }

  readonly writesToThis = memo((owner: Node): Write[] =>
    (this.#writesByRoot.get('this') ?? []).filter(({ root }) => this.classAround(root) === owner),
  );

  /** The member of a class or object, or the function, that gives `this` its meaning. */
  thisOwner(node: Node): Node | undefined {
    const { syntax } = this;
    return closest(
      node,
      (one) =>
        syntax.is(one, 'PropertyDeclaration') ||
        (syntax.isFunction(one) && !syntax.is(one, 'ArrowFunction')),
    );
  }

  classAround(node: Node): Node | undefined {
    const parent = this.thisOwner(node)?.parent;
    return this.syntax.isClass(parent) ? parent : undefined;
  }

  /** The project's class that one extends; `null` if it extends something else. */
  readonly parentOf = memo((node: Node): Node | null | undefined => {
    const base = this.syntax.baseOf(node);
    if (!base) return undefined;
    const found = this.types.declarationsOf(this.types.at(base)?.getSymbol());
    return found.find((one) => this.syntax.isClass(one) && this.isOwn(one) && one !== node) ?? null;
  });

  /** A class and those that it extends. */
  readonly lineOf = memo((node: Node): Node[] => {
    const line = new Set([node]);
    for (const one of line) line.add(this.parentOf(one) ?? one);
    return [...line];
  });

  /** A class and those that extend it. */
  readonly familyOf = memo((node: Node): Node[] =>
    this.classes.filter((one) => this.lineOf(one).includes(node)),
  );
}
