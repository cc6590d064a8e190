import type { Node } from '../code/syntax.js';
import type { Reader } from './reader.js';
import type { Evaluation, Scope } from './scope.js';
import {
  addition,
  type Bag,
  bag,
  either,
  later,
  present,
  TEXT,
  typed,
  union,
  type Value,
} from './value.js';

/** The key under which a stamp holds its template; see `compose/stamp.ts`. */
export const STAMP_KEY = '[STAMP]';
const MAX_TEXTS = 256;

/** Every text that joining these can give. */
export function textOf(reader: Reader, pieces: readonly Value[]): Value {
  let texts: (readonly string[])[] = [['']];
  for (const piece of pieces) {
    const shapes = reader.made(piece).filter(({ kind }) => kind !== 'nothing');
    const options = shapes.map((shape) => (shape.kind === 'text' ? shape.parts : ['', '']));
    const distinct = [...new Map(options.map((parts) => [parts.join('\0'), parts])).values()];
    if (distinct.length === 0 || distinct.length * texts.length > MAX_TEXTS)
      distinct.splice(0, Infinity, ['', '']);
    texts = texts.flatMap((start) =>
      distinct.map(([first, ...rest]) => [
        ...start.slice(0, -1),
        `${start.at(-1)}${first}`,
        ...rest,
      ]),
    );
  }
  return texts.length > 0 ? texts.map((parts) => ({ kind: 'text', parts })) : TEXT;
}

export function literalOf(evaluation: Evaluation, reader: Reader, node: Node, scope: Scope): Value {
  const { syntax, types } = reader.code;

  function layerOf(member: Node): Value {
    if (syntax.is(member, 'SpreadAssignment'))
      return evaluation.value(member.expression as Node, scope);
    if (syntax.is(member, 'SetAccessor')) return [];
    const value = later(() => {
      const given = evaluation.value(
        syntax.isFunction(member) ? member : (member.initializer ?? (member.name as Node)),
        scope,
      );
      return syntax.is(member, 'GetAccessor') ? reader.result(given, [], self) : given;
    });
    const computed = member.name?.expression;
    const key = syntax.keyOf(member) ?? (computed?.text === 'STAMP' ? STAMP_KEY : undefined);
    if (key !== undefined) return [bag([[key, value]])];
    return later(() => {
      const keys = reader.texts(evaluation.value(computed as Node, scope));
      return keys
        ? addition(keys.map((one) => [one, value]))
        : addition([], { value, open: 'dynamic' });
    });
  }

  const own = reader.merged([...(node.properties ?? [])].map(layerOf));
  const expected = () =>
    types
      .formsOf(types.expectedAt(node))
      .flatMap((form) => (form.kind === 'object' ? form.properties : []));
  const literal: Bag = {
    ...own,
    field(key) {
      const found = own.field(key);
      if (found.has || found.open) return found;
      // The type that it is written for may have optional keys, which it leaves out.
      const optional = expected()
        .flatMap((properties) => properties.get(key) ?? [])
        .filter((symbol) => types.symbolIs(symbol, 'Optional'));
      if (optional.length === 0) return found;
      return either([
        found,
        present(
          union(
            optional.map((symbol) =>
              typed(
                () => types.of(symbol),
                () => [],
              ),
            ),
          ),
        ),
      ]);
    },
  };
  const self = [literal];
  return self;
}
