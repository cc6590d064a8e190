import { memo } from './memo.js';
import type { Node } from './syntax.js';
import type { Program, TsSymbol, TsType } from './typescript.js';

/** One member of a union, as far as a template can tell them apart. */
export type Form =
  | { readonly kind: 'vague' | 'nothing' | 'number' | 'boolean' }
  | { readonly kind: 'text'; readonly text?: string }
  | {
      readonly kind: 'list';
      readonly items: readonly TsType[];
      readonly isTuple?: boolean;
      readonly isIterable?: boolean;
    }
  | { readonly kind: 'map'; readonly key: TsType; readonly value: TsType }
  | { readonly kind: 'function'; readonly result?: TsType; readonly symbol?: TsSymbol }
  | ObjectForm;

export interface ObjectForm {
  readonly kind: 'object';
  readonly properties: ReadonlyMap<string, TsSymbol>;
  /** The types of its index signatures. */
  readonly others: readonly TsType[];
  readonly symbol: TsSymbol | undefined;
}

const VAGUE: Form = { kind: 'vague' };
const LISTS = /^(?:(?:Readonly)?(?:Array|Set)|Iterable|Generator|\w+Iterator)$/;

/** The type checker's answers, in the terms that templates need. */
export class Types {
  constructor(readonly program: Program) {}

  readonly at = memo((node: Node) => this.program.checker.getTypeAtLocation(node));
  readonly expectedAt = memo((node: Node) => this.program.checker.getContextualType(node));
  readonly of = memo((symbol: TsSymbol) => this.program.checker.getTypeOfSymbol(symbol));

  readonly declarationsOf = memo((symbol: TsSymbol | undefined): Node[] =>
    (this.#target(symbol)?.declarations ?? []).flatMap(
      (node) => ('resolve' in node ? node.resolve() : node) ?? [],
    ),
  );

  /** The type that a class, an interface or an alias stands for. */
  named(symbol: TsSymbol): TsType {
    return this.program.checker.getDeclaredTypeOfSymbol(this.#target(symbol) as TsSymbol);
  }

  #target(symbol: TsSymbol | undefined): TsSymbol | undefined {
    return symbol && this.symbolIs(symbol, 'Alias')
      ? this.program.checker.getAliasedSymbol(symbol)
      : symbol;
  }

  symbolIs({ flags }: TsSymbol, flag: string): boolean {
    return (flags & (this.program.SymbolFlags[flag] ?? 0)) !== 0;
  }

  #is({ flags }: TsType, ...names: string[]): boolean {
    return names.some((name) => flags & (this.program.TypeFlags[name] ?? 0));
  }

  /** A promise has the forms of what it gives. */
  readonly formsOf = memo((type: TsType | undefined): readonly Form[] => {
    if (!type || this.#is(type, 'Any', 'Unknown', 'NonPrimitive')) return [VAGUE];
    if (this.#is(type, 'Never')) return [VAGUE];
    if (this.#is(type, 'Null', 'Undefined', 'Void')) return [{ kind: 'nothing' }];
    if (this.#is(type, 'Union')) return membersOf(type).flatMap((one) => this.formsOf(one));
    if (this.#is(type, 'StringLiteral')) return [{ kind: 'text', text: String(type.value) }];
    if (this.#is(type, 'String', 'TemplateLiteral', 'StringMapping')) return [{ kind: 'text' }];
    if (this.#is(type, 'NumberLike', 'BigIntLike')) return [{ kind: 'number' }];
    if (this.#is(type, 'BooleanLike')) return [{ kind: 'boolean' }];
    if (this.#is(type, 'Object')) return this.#objectForms(type);
    if (this.#is(type, 'Intersection')) {
      const parts = membersOf(type).filter((one) => !this.#isEmpty(one));
      const others = parts.flatMap(this.formsOf).filter(({ kind }) => kind !== 'object');
      const isBranded = others.some(({ kind }) => kind === 'text' || kind === 'number');
      return isBranded ? others : [...others, ...this.#objectForms(type)];
    }
    const constraint = this.program.checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? [VAGUE, ...this.formsOf(constraint)] : [VAGUE];
  });

  /** The `{}` of `T & {}` adds nothing. */
  #isEmpty(type: TsType): boolean {
    const { checker } = this.program;
    return this.#is(type, 'Object') && checker.getPropertiesOfType(type).length === 0;
  }

  #objectForms(type: TsType): readonly Form[] {
    const { checker } = this.program;
    const symbol = type.getSymbol();
    const name = symbol?.name ?? '';
    const isGeneric = LISTS.test(name) || /^(?:Promise(?:Like)?|(?:Readonly)?Map)$/.test(name);
    if (isGeneric && this.#isBuiltIn(symbol)) {
      const [first, second] = checker.getTypeArguments(type) as [TsType, TsType];
      if (name.startsWith('Promise')) return this.formsOf(first);
      if (name.endsWith('Map')) return [{ kind: 'map', key: first, value: second }];
      return [{ kind: 'list', items: [first], isIterable: name === 'Iterable' }];
    }
    if (name === 'Object' || name === 'Function') return [VAGUE];
    if (!symbol && checker.isTupleType(type))
      return [{ kind: 'list', items: checker.getTypeArguments(type), isTuple: true }];

    const properties = new Map(checker.getPropertiesOfType(type).map((one) => [one.name, one]));
    if (properties.has('then')) return [VAGUE];
    const [signature] = checker.getSignaturesOfType(type, 0);
    if (signature)
      return [{ kind: 'function', symbol, result: checker.getReturnTypeOfSignature(signature) }];
    const others = checker
      .getIndexInfosOfType(type)
      .flatMap((one) => one.valueType ?? one.type ?? []);
    if (properties.size + others.length === 0) return [VAGUE];
    return [{ kind: 'object', properties, others, symbol }];
  }

  /** By a handle's path, which spares fetching the whole of TypeScript's library. */
  readonly #isBuiltIn = memo((symbol: TsSymbol | undefined): boolean =>
    (symbol?.declarations ?? []).some((node) =>
      /\/lib\.[\w.]+\.d\.ts$/.test('resolve' in node ? node.path : node.getSourceFile().fileName),
    ),
  );
}

const membersOf = (type: TsType): readonly TsType[] => type.getTypes?.() ?? type.types ?? [];
