// The places where the code gives data to a template.
import { closest, type Node } from '../code/syntax.js';
import type { TsSymbol } from '../code/typescript.js';
import type { Aggregation } from './aggregate.js';
import type { Evaluator } from './evaluator.js';
import { ownFunction } from './kit.js';
import { STAMP_KEY } from './literals.js';
import { Scope } from './scope.js';
import { later, text, UNKNOWN, union, type Value } from './value.js';

export interface Site {
  readonly node: Node;
  /** The template's name. */
  readonly name: Value;
  readonly data: Value;
  /** `layout` and `view` are found as Express finds them. */
  readonly kind: 'template' | 'view' | 'layout';
}

const MEMBERS =
  /^(?:name|template|data|children|aggregate|immediate|scripts|styles|breadcrumbs|title|layout|id|fallback|timeout|placeholder|cache)$/;
const SHAPING = ['template', 'data', 'children', 'aggregate', 'layout'];
const MAX_CALLERS_DEPTH = 4;
const MAX_VISITS = 50;

/** The position of the Renderable among a call's arguments. Its options come next. */
const RENDERS: Record<string, number> = { render: 0, stream: 0, page: 0, renderTo: 1, respond: 2 };

const hasStamp = ({ properties }: Node): boolean =>
  properties?.some(({ name }) => name?.expression?.text === 'STAMP') ?? false;

export class Sites {
  readonly all: Site[] = [];

  constructor(
    readonly evaluator: Evaluator,
    readonly aggregation: Aggregation,
    readonly expressLocals: Value,
    /** The names of the configured engine's layouts. */
    readonly layouts: readonly string[],
  ) {
    const { code, syntax } = evaluator;
    for (const node of code.objects) if (this.#mayBeRenderable(node)) this.#renderable(node);
    for (const node of code.callsOf('assign'))
      if (node.arguments?.some((one) => this.#mayHaveTemplate(one, false))) this.#renderable(node);
    for (const { root, path } of code.writes)
      if (
        SHAPING.includes(path[0] ?? '') &&
        syntax.is(root, 'Identifier') &&
        this.#mayHaveTemplate(root, true)
      )
        this.#renderable(root);
    for (const node of code.classes) this.#class(node);
    for (const node of code.callsOf('renderTemplate')) this.#templateCall(node);
    for (const node of code.callsOf(...Object.keys(RENDERS), 'renderView')) {
      if (this.#isViewCall(node)) this.#viewCall(node);
      else this.#pageCall(node);
    }
  }

  #mayHaveTemplate(node: Node, orVague: boolean): boolean {
    const { types } = this.evaluator.code;
    return types.formsOf(types.at(node)).some((form) => {
      if (form.kind !== 'object') return orVague && form.kind === 'vague';
      const { properties, symbol } = form;
      const isForeign = (one: TsSymbol) =>
        !MEMBERS.test(one.name) && !types.symbolIs(one, 'Optional');
      const isClass = symbol !== undefined && types.symbolIs(symbol, 'Class');
      return properties.has('template') && (isClass || ![...properties.values()].some(isForeign));
    });
  }

  #mayGiveContent({ name, expression }: Node): boolean {
    const { types } = this.evaluator.code;
    const isContent = (key = ''): boolean => key === 'data' || key === 'children';
    if (name) return isContent(name.text);
    return types
      .formsOf(types.at(expression as Node))
      .some(
        (form) =>
          form.kind === 'vague' ||
          (form.kind === 'object' && [...form.properties.keys()].some(isContent)),
      );
  }

  /** Whether it is written for an interface that has no data. */
  #isForAnother(node: Node): boolean {
    const { types } = this.evaluator.code;
    const forms = types.formsOf(types.expectedAt(node)).filter(({ kind }) => kind !== 'nothing');
    return forms.every(
      (form) =>
        form.kind === 'object' &&
        !form.properties.has('data') &&
        !form.symbol?.name.startsWith('__'),
    );
  }

  #mayBeRenderable(node: Node): boolean {
    const { syntax } = this.evaluator;
    const members = [...(node.properties ?? [])];
    const keys = members.map((one) => syntax.keyOf(one) ?? '');
    const spreads = members.filter((one) => syntax.is(one, 'SpreadAssignment')).length;
    if (hasStamp(node)) return true;
    const template = members[keys.indexOf('template')];

    if (!template) {
      const isShaping = keys.some((key) => SHAPING.includes(key));
      const isSource = ({ name, expression }: Node) =>
        !name && this.#mayHaveTemplate(expression as Node, isShaping);
      return (spreads > 1 || isShaping) && members.some(isSource) && !this.#isForAnother(node);
    }
    // Following a name that is not spelt out is slow, so it is left where there is no data to find.
    const isWorthIt = () =>
      members.some((one) => this.#mayGiveContent(one)) && !this.#isForAnother(node);
    if (!template.initializer?.text && !isWorthIt()) return false;
    // Other libraries' options have a `template` too, beside keys that a Renderable has not.

    if (
      members.every(
        (one) => !one.name || syntax.isFunction(one) || MEMBERS.test(one.name.text ?? ''),
      )
    )
      return true;
    return keys.includes('data') || (keys.includes('children') && Boolean(template.initializer));
  }

  /**
   * Where the name comes from a parameter, each caller is a site of its own, so that one page's
   * data does not vouch for another's template.
   */
  #split(node: Node, nameIn: (scope: Scope) => Value, add: (scope: Scope, at: Node) => void): void {
    const { reader, root } = this.evaluator;
    let visits = 0;
    const visit = (
      at: Node,
      inside: (scope: Scope) => Scope,
      level: number,
      before?: string,
    ): void => {
      const scope = inside(root);
      const names = reader.made(nameIn(scope)).filter(({ kind }) => kind !== 'nothing');
      const now = [
        ...new Set(names.map((one) => (one.kind === 'text' ? one.parts.join('*') : '*'))),
      ]
        .sort()
        .join();
      // Callers that all leave the name as open as it was are not worth telling apart.
      const isSettled = !/[*,]/.test(now) || (now === before && !now.includes('*'));
      const owner =
        isSettled || level === 0 || ++visits > MAX_VISITS ? undefined : this.#factoryAround(at);
      const callers = owner && this.evaluator.callers(owner);
      if (!callers || callers.escapes) add(scope, at);
      for (const caller of callers?.known ?? []) {
        const within = (outer: Scope): Scope =>
          inside(new Scope(owner, outer.around(owner as Node), caller.args(outer)));
        visit(caller.node, within, level - 1, callers?.known.length === 1 ? undefined : now);
      }
    };
    visit(node, (scope) => scope, MAX_CALLERS_DEPTH);
  }

  /** The nearest function with parameters, other than a callback. */
  #factoryAround(node: Node): Node | undefined {
    const { syntax } = this.evaluator;
    const found = closest(
      node.parent,
      (one) => syntax.isFunction(one) && Boolean(one.parameters?.length) && !one.parent.arguments,
    );
    return syntax.is(found, 'Constructor') ? undefined : found;
  }

  #renderable(node: Node, valueIn = (scope: Scope) => this.evaluator.value(node, scope)): void {
    const { reader } = this.evaluator;
    const { aggregation } = this;
    const isStamp = hasStamp(node);
    const templateOf = (value: Value): Value =>
      reader.madeField(isStamp ? reader.madeField(value, STAMP_KEY) : value, 'template');
    const add = (scope: Scope, at: Node): void => {
      for (const one of aggregation.nodesOf(valueIn(scope))) {
        const own = isStamp ? one : aggregation.dataOf(one);
        const data = later(() => (this.#isWrapped(node) ? UNKNOWN : own));
        const name = templateOf(one);
        this.all.push({ node: at, name, data, kind: 'template' });
        if (name.length > 0) this.#addLayouts(at, reader.madeField(one, 'layout'), data);
      }
    };
    // An object with no known template, such as any two spreads, is not worth its callers.
    const isNamed = templateOf(valueIn(this.evaluator.root)).some(({ kind }) => kind === 'text');
    const isSpelt = node.properties?.some(({ name }) => name?.text === 'template');
    if (isNamed || isSpelt) this.#split(node, (scope) => templateOf(valueIn(scope)), add);
  }

  /** Whether a library makes another Renderable of it, to which it may add anything. */
  #isWrapped(node: Node): boolean {
    const { code, syntax, reader, root } = this.evaluator;
    const call = syntax.outer(node).parent;
    if (!call.arguments || ownFunction(code, call)) return false;
    const isRenderable = code.types
      .formsOf(code.types.at(call))
      .some((form) => form.kind === 'object' && form.properties.has('aggregate'));
    return (
      isRenderable &&
      reader.made(this.evaluator.value(call, root)).some(({ kind }) => kind === 'typed')
    );
  }

  #class(node: Node): void {
    const { evaluator } = this;
    const instance = evaluator.instance(node);
    const keys = evaluator.reader.keys(instance);
    const isSpelt = node.members?.some(
      ({ name, initializer }) => name?.text === 'template' && initializer,
    );
    if (
      !keys.includes('template') ||
      !(isSpelt || keys.includes('data') || keys.includes('children'))
    )
      return;
    const { known, escapes } = evaluator.callers(node);
    for (const caller of known) this.#renderable(caller.node);
    const isBase = evaluator.code.familyOf(node).length > 1;
    if (escapes && !isBase) this.#renderable(node, () => instance);
  }

  /** A layout that is named by a string reads the root's data. */
  #addLayouts(node: Node, layout: Value, data: Value): void {
    const { reader } = this.evaluator;
    const name = reader
      .made(union([layout, reader.items(layout)]))
      .filter(({ kind }) => kind === 'text');
    if (name.length > 0) this.all.push({ node, name, data, kind: 'template' });
  }

  #templateCall(node: Node): void {
    const argsIn = (scope: Scope) => this.evaluator.argumentsOf(node, scope);
    this.#split(
      node,
      (scope) => argsIn(scope)[0] ?? [],
      (scope, at) => {
        const { reader } = this.evaluator;
        const [name = [], data = [reader.merged([])], options = []] = argsIn(scope);
        this.all.push({ node: at, name, data, kind: 'template' });
        this.#addLayouts(at, reader.madeField(options, 'layout'), data);
      },
    );
  }

  /** `res.render('name', …)`, but not the `render` of some other template library. */
  #isViewCall(node: Node): boolean {
    const { syntax, code, reader, root } = this.evaluator;
    const callee = node.expression as Node;
    if (!/^render(?:View)?$/.test(callee.name?.text ?? '')) return false;
    const receiver = callee.expression as Node;
    const forms = code.types.formsOf(code.types.at(receiver));
    if (
      forms.some(
        (form) =>
          form.kind === 'object' &&
          form.properties.has('locals') &&
          ['send', 'listen', 'renderView'].some((key) => form.properties.has(key)),
      )
    )
      return true;
    if (!forms.every(({ kind }) => kind === 'vague' || kind === 'nothing')) return false;

    const name = /^(?:res|response|resp|app|reply|ctx)$/;
    const isNamed =
      name.test(syntax.lastName(receiver) ?? '') ||
      syntax.find(receiver, 'Identifier').some((one) => name.test(one.text ?? ''));
    return (
      isNamed || reader.kinds(this.evaluator.argumentsOf(node, root)[0] ?? []).join() === 'text'
    );
  }

  #viewCall(node: Node): void {
    const { evaluator } = this;
    const { reader } = evaluator;
    const argsIn = (scope: Scope) => evaluator.argumentsOf(node, scope);
    const defaults = this.#option('defaultLayout');
    this.#split(
      node,
      (scope) => argsIn(scope)[0] ?? [],
      (scope, at) => {
        const [name = [], second = []] = argsIn(scope);
        const given = reader.kinds(second).join() === 'function' ? [] : second;
        const data = [reader.merged([union([this.expressLocals, given])])];
        this.all.push({ node: at, name, data, kind: 'view' });
        // Any page may get the default: its `layout` may be conditional, or come from middleware.
        const chosen = union([
          reader.madeField(given, 'layout'),
          reader.madeField(this.expressLocals, 'layout').filter(({ kind }) => kind === 'text'),
        ]);
        this.all.push({
          node: at,
          name: union([chosen, defaults.length > 0 ? defaults : text('main')]),
          data,
          kind: 'layout',
        });
      },
    );
  }

  /** Every value that an option of this name is given. */
  #option(key: string): Value {
    const { code, reader, root } = this.evaluator;
    return union(
      code
        .objectsWith(key)
        .map((node) => reader.field(this.evaluator.value(node, root), key).value),
    );
  }

  #pageCall(node: Node): void {
    const { evaluator, aggregation } = this;
    const { reader, root, syntax, code } = evaluator;
    const callee = node.expression as Node;
    const index = RENDERS[syntax.lastName(callee) ?? ''] ?? -1;
    const args = evaluator.argumentsOf(node, root);
    const [page, options = []] = args.slice(index);
    if (index < 0 || !page || (index < 2 && !callee.name)) return;
    // Any `render` may be another library's.
    const isOurs = ownFunction(code, node) !== undefined || callee.name?.text === 'page';
    if (!isOurs && !this.#mayHaveTemplate(node.arguments?.[index] ?? node, true)) return;
    const engine = index === 2 ? args[0] : evaluator.value(callee.expression as Node, root);
    // Only a call of `createEngine` itself says which engine it is.
    const made = code.declarationOf(
      syntax.inner((index === 2 ? node.arguments?.[0] : callee.expression) as Node),
    )?.initializer;
    const isCreated = made !== undefined && syntax.lastName(made.expression) === 'createEngine';
    const chosen = isCreated ? reader.madeField(engine ?? [], 'layout') : [];
    const isKnown = chosen.some((shape) => shape.kind === 'text' && shape.node);
    const layouts = union([
      node.arguments?.[index + 1]?.properties?.some(({ name }) => name?.text === 'layout')
        ? reader.madeField(options, 'layout')
        : [],
      isKnown ? chosen : this.layouts.flatMap((name) => text(name)),
    ]);
    if (layouts.every(({ kind }) => kind === 'nothing' || kind === 'unknown')) return;
    const roots = aggregation
      .nodesOf(page)
      .filter((one) => isOurs || reader.field(one, 'template').has);
    for (const one of roots) this.#addLayouts(node, layouts, aggregation.dataOf(one));
  }
}
