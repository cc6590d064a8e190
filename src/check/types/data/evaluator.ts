import type { Code, Write } from '../code/code.js';
import { memo } from '../code/memo.js';
import type { Node, Syntax } from '../code/syntax.js';
import { type Callers, callersOf } from './callers.js';
import { changeOf } from './changes.js';
import { instanceOf } from './classes.js';
import { ownFunction, ownResult } from './kit.js';
import { literalOf, textOf } from './literals.js';
import { nativeFunction, nativeMethod } from './natives.js';
import { Reader } from './reader.js';
import { type Evaluation, Scope } from './scope.js';
import {
  ABSENT,
  type Bag,
  BOOLEAN,
  later,
  list,
  NOTHING,
  NUMBER,
  once,
  text,
  tuple,
  typed,
  UNKNOWN,
  union,
  type Value,
} from './value.js';

const MAX_CALL_DEPTH = 12;
/** Calls that one function is followed into. Past that, its declared type stands. */
const MAX_CALLS = 2000;
const MAX_SPREAD = 8;

/** Follows expressions through variables and calls, only as far as it is asked. No code is run. */
export class Evaluator implements Evaluation {
  readonly root = new Scope();
  /** In this one, a parameter is not followed to the function's callers. */
  readonly local = new Scope();
  readonly reader: Reader;
  readonly syntax: Syntax;
  readonly #calls = new Map<Node, number>();

  constructor(readonly code: Code) {
    this.syntax = code.syntax;
    this.reader = new Reader(code, {
      instances: (node) => this.instances(node),
      functions: (node) => this.#overrides(node),
    });
  }

  readonly instance = memo((node: Node) => instanceOf(this, this.reader, node, this.root));

  instances(node: Node): Value {
    return union(this.code.familyOf(node).map(this.instance));
  }

  #overrides(node: Node): Value {
    if (!this.code.isOwn(node)) return UNKNOWN;
    const key =
      this.syntax.isClass(node.parent) &&
      !this.syntax.hasModifier(node, 'StaticKeyword') &&
      this.syntax.keyOf(node);
    return key
      ? this.reader.field(this.instances(node.parent), key).value
      : this.functionOf(node, this.root);
  }

  readonly #callers = memo((node: Node) =>
    once(() => callersOf(this, this.reader, node, this.root), { known: [], escapes: true }),
  );

  callers(node: Node): Callers {
    return this.#callers(node)();
  }

  /** The value of an expression, or of a variable's declaration. */
  value(node: Node, from: Scope): Value {
    const scope = from.around(node);
    let value = scope.known.get(node);
    if (!value) {
      value = this.#evaluate(node, scope);
      scope.known.set(node, value);
    }
    return value;
  }

  #evaluate(node: Node, scope: Scope): Value {
    const { reader, syntax } = this;
    const of = (part: Node | undefined): Value => (part ? this.value(part, scope) : []);
    const typedAs = (origin?: () => Value): Value => typed(() => this.code.types.at(node), origin);
    if (syntax.isFunction(node)) return node.body ? this.functionOf(node, scope) : UNKNOWN;
    if (syntax.isWrapper(node)) return typedAs(() => of(node.expression));
    switch (syntax.kindOf(node)) {
      case 'StringLiteral':
      case 'NoSubstitutionTemplateLiteral':
        return text(node.text as string, node);
      case 'NumericLiteral':
        return NUMBER;
      case 'TrueKeyword':
      case 'FalseKeyword':
        return BOOLEAN;
      case 'NullKeyword':
      case 'OmittedExpression':
        return NOTHING;
      case 'TemplateExpression': {
        const spans = [...(node.templateSpans ?? [])];
        const pieces = spans.flatMap((span) => [
          of(span.expression),
          text(span.literal?.text ?? ''),
        ]);
        return typedAs(() => textOf(reader, [text(node.head?.text ?? ''), ...pieces]));
      }
      case 'ObjectLiteralExpression':
        return literalOf(this, reader, node, scope);
      case 'ArrayLiteralExpression': {
        const elements = [...(node.elements ?? [])];
        const hasSpread = elements.some((one) => syntax.is(one, 'SpreadElement'));
        return hasSpread ? list(() => this.itemsOf(elements, scope)) : tuple(...elements.map(of));
      }
      case 'ConditionalExpression':
        return union([of(node.whenTrue), of(node.whenFalse)]);
      case 'BinaryExpression':
        return this.#binary(node, scope) ?? typedAs();
      case 'Identifier':
        return node.text === 'undefined' ? NOTHING : typedAs(() => this.#named(node, scope));
      case 'ThisKeyword':
        return later(() => this.#self(node, scope));
      case 'PropertyAccessExpression':
        return typedAs(() => this.#member(of(node.expression), node.name?.text as string));
      case 'ElementAccessExpression':
        return typedAs(() => {
          const holder = of(node.expression);
          const key = node.argumentExpression as Node;
          const keys = syntax.is(key, 'NumericLiteral')
            ? [key.text as string]
            : reader.texts(of(key));
          return keys ? union(keys.map((one) => this.#member(holder, one))) : reader.values(holder);
        });
      case 'CallExpression':
      case 'NewExpression':
        return typedAs(() => this.#call(node, scope));
      case 'ClassDeclaration':
      case 'ClassExpression':
        return [
          { kind: 'function', node, call: (args) => instanceOf(this, reader, node, scope, args) },
        ];
      case 'VariableDeclaration':
      case 'Parameter':
      case 'BindingElement':
        return later(() => this.#variable(node, scope));
      case 'ExportAssignment':
        return of(node.expression);
      default:
        return typedAs();
    }
  }

  #binary(node: Node, scope: Scope): Value | undefined {
    const side = (part: Node | undefined): Value => this.value(part as Node, scope);
    switch (this.syntax.kindOf(node.operatorToken)) {
      case 'AmpersandAmpersandToken':
        return union([NOTHING, side(node.right)]);
      case 'BarBarToken':
      case 'QuestionQuestionToken':
        return later(() => union([side(node.left), side(node.right)]));
      case 'PlusToken':
        return typed(
          () => this.code.types.at(node),
          () => {
            const sides = [side(node.left), side(node.right)];
            const isText = sides.some((one) => this.reader.kinds(one).join() === 'text');
            return isText ? textOf(this.reader, sides) : UNKNOWN;
          },
        );
      default:
        return undefined;
    }
  }

  #member(holder: Value, key: string): Value {
    const { value, has, lacks, open } = this.reader.field(holder, key);
    if (has || open) return lacks ? union([value, NOTHING]) : value;
    return key === 'constructor' || this.code.assigned.has(key) ? UNKNOWN : NOTHING;
  }

  #named(node: Node, scope: Scope): Value {
    const declaration = this.code.declarationOf(node);
    if (!declaration || !this.code.isOwn(declaration)) return UNKNOWN;
    const { syntax } = this;
    // CommonJS: the name stands for a member of `module.exports`, or for all of it.
    if (syntax.is(declaration, 'ShorthandPropertyAssignment'))
      return this.value(declaration.name as Node, scope);
    if (syntax.is(declaration, 'PropertyAssignment'))
      return this.value(declaration.initializer as Node, scope);
    const assigned =
      declaration.right ??
      (declaration.parent?.left === declaration ? declaration.parent.right : undefined);
    return syntax.is(declaration, 'SourceFile')
      ? UNKNOWN
      : this.value(assigned ?? declaration, scope);
  }

  #self(node: Node, from: Scope): Value {
    const owner = this.code.thisOwner(node);
    if (!owner || from.top === this.local || this.syntax.hasModifier(owner, 'StaticKeyword'))
      return UNKNOWN;
    for (let scope: Scope | undefined = from; scope; scope = scope.outer)
      if (scope.self && (scope.owner === owner || scope.owner === owner.parent)) return scope.self;
    if (this.syntax.isClass(owner.parent)) return this.instances(owner.parent);
    return owner.parent.properties ? this.value(owner.parent, from) : UNKNOWN;
  }

  #variable(node: Node, scope: Scope): Value {
    const given = this.#given(node, scope);
    const start = node.initializer ? this.value(node.initializer, scope) : [];
    return union([given, start, this.changesTo(node, scope)]);
  }

  /** What a variable gets from outside its declaration: from a call, a pattern or a loop. */
  #given(node: Node, scope: Scope): Value {
    const { syntax, reader } = this;
    const { parent } = node;
    if (syntax.is(node, 'Parameter')) return this.#parameter(node, scope);
    if (syntax.is(node, 'VariableDeclaration')) {
      if (syntax.is(parent.parent, 'ForOfStatement'))
        return reader.items(this.value(parent.parent.expression as Node, scope));
      const isAssigned =
        node.initializer || this.code.writesTo(node).some(({ path }) => path.length === 0);
      return isAssigned ? [] : UNKNOWN;
    }
    const holder = parent.parent;
    const whole = typed(
      () => this.code.types.at(parent),
      () => this.value(holder, scope),
    );
    const siblings = [...(parent.elements ?? [])];
    if (syntax.is(parent, 'ArrayBindingPattern')) {
      if (node.dotDotDotToken) return list(() => reader.items(whole));
      return this.#member(this.value(holder, scope), String(siblings.indexOf(node)));
    }
    const keyOf = ({ propertyName, name }: Node) => (propertyName ?? name)?.text;
    const key = keyOf(node);
    if (!node.dotDotDotToken) return key ? this.#member(this.value(holder, scope), key) : UNKNOWN;
    const taken = siblings.filter((one) => one !== node).map(keyOf);
    const all = reader.merged([this.value(holder, scope)]);
    const rest: Bag = {
      ...all,
      field: (name) => (taken.includes(name) ? ABSENT : all.field(name)),
    };
    return [rest];
  }

  #parameter(node: Node, scope: Scope): Value {
    const { syntax } = this;
    const owner = syntax.is(node.parent, 'Constructor') ? node.parent.parent : node.parent;
    const index = syntax.parametersOf(node.parent).indexOf(node);
    const pick = (args: readonly Value[]): Value =>
      node.dotDotDotToken ? list(() => union(args.slice(index))) : (args[index] ?? NOTHING);
    const declared = (origin: () => Value): Value => typed(() => this.code.types.at(node), origin);
    const { args } = scope;
    if (scope.owner === owner && args) return declared(() => pick(args));
    return declared(() => {
      if (scope.top === this.local) return UNKNOWN;
      // The callers could add nothing to these.
      const forms = this.code.types.formsOf(this.code.types.at(node));
      if (forms.every(({ kind }) => /^(?:number|boolean|nothing)$/.test(kind))) return UNKNOWN;
      const { known, escapes } = this.callers(owner);
      return union([...known.map((caller) => pick(caller.args(scope))), escapes ? UNKNOWN : []]);
    });
  }

  /** What is assigned or added to a variable, also by the functions that it is handed to. */
  changesTo(node: Node, scope: Scope): Value {
    const own = this.code.writesTo(node).map((write) => this.changeOf(write, scope));
    const isFresh = this.syntax.is(
      node.initializer,
      'ObjectLiteralExpression',
      'ArrayLiteralExpression',
    );
    const handed = (isFresh ? this.code.callsGiven(node) : []).map(({ call, index }) => {
      const callee = this.code.declarationOf(call.expression as Node);
      const parameter = callee && this.syntax.parametersOf(callee.initializer ?? callee)[index];
      const writes = parameter ? this.code.writesTo(parameter) : [];
      return union(writes.map((write) => this.changeOf(write, this.root)));
    });
    return union([...own, ...handed]);
  }

  changeOf(write: Write, scope: Scope, skipped?: number): Value {
    return changeOf(this, this.reader, write, scope, skipped);
  }

  itemsOf(nodes: readonly Node[], scope: Scope): Value {
    const each = nodes.map((node) =>
      this.syntax.is(node, 'SpreadElement')
        ? later(() => this.reader.items(this.value(node.expression as Node, scope)))
        : this.value(node, scope),
    );
    return union(each);
  }

  argumentsOf(call: Node, scope: Scope): Value[] {
    const nodes = [...(call.arguments ?? [])];
    const spread = nodes.findIndex((node) => this.syntax.is(node, 'SpreadElement'));
    const fixed = (spread < 0 ? nodes : nodes.slice(0, spread)).map((node) =>
      this.value(node, scope),
    );
    return spread < 0
      ? fixed
      : [...fixed, ...Array(MAX_SPREAD).fill(this.itemsOf(nodes.slice(spread), scope))];
  }

  #call(node: Node, scope: Scope): Value {
    const { syntax, reader } = this;
    const callee = node.expression as Node;
    const args = this.argumentsOf(node, scope);
    const name = syntax.lastName(callee) ?? '';
    const global = nativeFunction(reader, syntax.dotted(callee), args);
    if (global) return global;
    // An engine stands for its options, which hold its layout.
    if (name === 'createEngine') return [reader.merged([args[0] ?? [], UNKNOWN].reverse())];

    const isMethod = syntax.is(callee, 'PropertyAccessExpression');
    if (isMethod && syntax.is(callee.expression, 'SuperKeyword'))
      return this.#callSuper(callee, scope, args);
    const self = isMethod ? this.value(callee.expression as Node, scope) : undefined;
    const native = self && nativeMethod(reader, name, self, args);
    if (native) return native;
    const own = ownFunction(this.code, node);
    if (own) return ownResult(reader, own, args) ?? UNKNOWN;
    const declaration = isMethod ? this.code.declarationOf(callee) : undefined;
    if (declaration && !this.code.isOwn(declaration) && name !== 'data' && name !== 'children')
      return UNKNOWN;
    const results = reader.made(this.value(callee, scope)).map((shape): Value => {
      if (shape.kind === 'function')
        return this.#follow(shape.node, scope, () => shape.call(args, self));
      // The call's own type has its type arguments, which the signature's lacks.
      return shape.kind === 'nothing' ? [] : UNKNOWN;
    });
    return results.some(({ length }) => length > 0) ? union(results) : UNKNOWN;
  }

  #callSuper(callee: Node, scope: Scope, args: readonly Value[]): Value {
    const method = this.code.declarationOf(callee);
    if (!method?.body || !this.code.isOwn(method)) return UNKNOWN;
    return this.reader.result(this.functionOf(method, this.root), args, this.#self(callee, scope));
  }

  #trail: readonly Node[] = [];

  /** Goes into a function, unless it is already in it. */
  #follow(target: Node, { trail }: Scope, call: () => Value): Value {
    if (trail.length >= MAX_CALL_DEPTH || trail.filter((one) => one === target).length > 1)
      return UNKNOWN;
    const before = this.#trail;
    this.#trail = trail;
    try {
      return call();
    } finally {
      this.#trail = before;
    }
  }

  readonly #returns = memo((node: Node): (Node | undefined)[] =>
    this.syntax.is(node.body, 'Block')
      ? this.syntax
          .find(node.body as Node, 'ReturnStatement', true)
          .map(({ expression }) => expression)
      : [node.body],
  );

  functionOf(node: Node, outer: Scope): Value {
    const call = (args: readonly Value[], self?: Value): Value => {
      const count = this.#calls.get(node) ?? 0;
      this.#calls.set(node, count + 1);
      if (node.asteriskToken || count > MAX_CALLS) return UNKNOWN;
      const trail = this.#trail.length > outer.trail.length ? this.#trail : outer.trail;
      const scope = new Scope(node, outer, args, self, [...trail, node]);
      const results = this.#returns(node).map((one) => (one ? this.value(one, scope) : NOTHING));
      return results.length > 0 ? union(results) : NOTHING;
    };
    return [{ kind: 'function', node, call }];
  }
}
