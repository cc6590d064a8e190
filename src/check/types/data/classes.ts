import { memo } from '../code/memo.js';
import type { Node } from '../code/syntax.js';
import type { Reader } from './reader.js';
import { type Evaluation, Scope } from './scope.js';
import {
  ABSENT,
  type Bag,
  DYNAMIC,
  either,
  type Field,
  later,
  present,
  typed,
  UNKNOWN,
  union,
  type Value,
} from './value.js';

/** An instance of one of the project's classes. Without `args`, it stands for all of them. */
export function instanceOf(
  evaluation: Evaluation,
  reader: Reader,
  node: Node,
  outer: Scope,
  args?: readonly Value[],
): Value {
  const { code } = reader;
  const { syntax, types } = code;
  const line = code.lineOf(node);
  const constructorOf = (owner: Node) =>
    owner.members?.find((one) => syntax.is(one, 'Constructor') && one.body);
  const membersOf = memo((owner: Node): Node[] => [
    ...(owner.members ?? []).filter((one) => one.name && !syntax.hasModifier(one, 'StaticKeyword')),
    ...(constructorOf(owner)?.parameters ?? []).filter(({ modifiers }) => modifiers?.length),
  ]);

  /** Each class of the line has the arguments that the one below passes to `super`. */
  const scopeOf = memo((owner: Node): Scope => {
    const below = line[line.indexOf(owner) - 1];
    const body = below && constructorOf(below);
    const call = body && syntax.find(body, 'SuperKeyword').find(({ parent }) => parent.arguments);
    const given = below
      ? call
        ? evaluation.argumentsOf(call.parent, scopeOf(below))
        : scopeOf(below).args
      : args;
    return new Scope(owner, outer.around(owner), given, self, [...outer.trail, owner]);
  });

  function memberValue(member: Node, scope: Scope): Value {
    if (syntax.is(member, 'Parameter')) return evaluation.value(member, scope);
    if (syntax.is(member, 'SetAccessor')) return [];
    if (syntax.isFunction(member)) {
      const method = member.body ? evaluation.functionOf(member, scope) : [];
      return syntax.is(member, 'GetAccessor')
        ? later(() => reader.result(method, [], self))
        : method;
    }
    return member.initializer ? evaluation.value(member.initializer, scope) : [];
  }

  const changesOf = memo(
    (owner: Node): Value =>
      union(code.writesToThis(owner).map((write) => evaluation.changeOf(write, scopeOf(owner)))),
  );

  function field(key: string): Field {
    const changes = line.map((owner) => reader.field(changesOf(owner), key));
    const added = either(changes);
    for (const owner of line) {
      const members = membersOf(owner).filter((one) => syntax.keyOf(one) === key);
      const [first] = members;
      if (!first) continue;
      const value = union([...members.map((one) => memberValue(one, scopeOf(owner))), added.value]);
      if (syntax.is(first, 'MethodDeclaration')) return { value, has: true, isMethod: !added.has };
      // A field that is only declared is filled from elsewhere.
      const isFilled = value.length > 0 && !code.assigned.has(key);
      return present(
        typed(
          () => types.at(first.name as Node),
          () => (isFilled ? value : union([value, UNKNOWN])),
        ),
      );
    }
    if (added.has || added.open) return added;
    const top = line.at(-1) as Node;
    if (code.parentOf(top) === undefined) return ABSENT;
    // A library's base class, such as an ORM's model, may have keys that no type shows.
    const forms = types.formsOf(types.at(node));
    const inherited = forms.flatMap((form) =>
      form.kind === 'object' ? (form.properties.get(key) ?? []) : [],
    );
    if (inherited[0])
      return present(union(inherited.map((symbol) => typed(() => types.of(symbol)))));
    const isTyped = /\.[cm]?tsx?$/.test(top.getSourceFile().fileName);
    const base = types.formsOf(types.at(syntax.baseOf(top) as Node));
    return isTyped && base.every(({ kind }) => kind !== 'vague') ? ABSENT : DYNAMIC;
  }

  const keys = (): string[] =>
    [
      ...line.flatMap(membersOf).flatMap((one) => syntax.keyOf(one) ?? []),
      ...line.flatMap((owner) => reader.keys(changesOf(owner))),
    ].filter((key) => !key.startsWith('#'));
  const instance: Bag = { kind: 'bag', field, keys, values: () => UNKNOWN };
  const self: Value = [instance];
  return self;
}
