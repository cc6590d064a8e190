// The rules of `compose/stages/aggregate.ts`, applied to what a Renderable may be.
import { memo } from '../code/memo.js';
import type { Evaluator } from './evaluator.js';
import {
  bag,
  bagOf,
  type Field,
  later,
  list,
  patternOf,
  TEXT,
  UNKNOWN,
  union,
  type Value,
} from './value.js';

const SEALING = ['fallback', 'placeholder', 'cache'];
const RENDERED = bagOf({ _Render: TEXT });
const NAMELESS: Field = { value: UNKNOWN, mayBeChild: true };

export class Aggregation {
  constructor(
    readonly evaluator: Evaluator,
    readonly locals: Value,
  ) {}

  /** Each Renderable that a value may be, with what was assigned to it afterwards. */
  nodesOf(value: Value): Value[] {
    const shapes = this.evaluator.reader.made(value);
    const added = shapes.filter((shape) => shape.kind === 'bag' && shape.isAddition);
    const nodes = shapes.filter(
      (shape) => ['bag', 'typed', 'unknown'].includes(shape.kind) && !added.includes(shape),
    );
    return nodes.map((shape) => (added.length > 0 ? [shape, ...added] : this.#alone(shape)));
  }

  readonly #alone = memo((shape: Value[number]): Value => [shape]);

  #member(node: Value, key: string): Value {
    return this.evaluator.reader.madeField(node, key).filter(({ kind }) => kind !== 'nothing');
  }

  /** What a node's own template reads. */
  readonly dataOf = memo(
    (node: Value): Value =>
      later(() => {
        const { reader } = this.evaluator;
        const context = bagOf({ locals: this.locals, signal: UNKNOWN });
        const data = reader.resolved(reader.field(node, 'data').value, [context], node);
        const given = reader.field(node, 'children').value;
        const children = () =>
          this.nodesOf(reader.items(reader.made(reader.resolved(given, [data, context], node))));
        const ways = reader.madeField(node, 'aggregate');
        if (ways.some(({ kind }) => kind === 'typed' || kind === 'unknown'))
          return [reader.merged([data, UNKNOWN])];
        const layers = (ways.length > 0 ? ways : [undefined]).map((way): Value => {
          if (way?.kind === 'function') {
            const [into] = this.evaluator.syntax.parametersOf(way.node);
            const writes = into ? this.evaluator.changesTo(into, this.evaluator.root) : [];
            const isHandedOn =
              into &&
              this.evaluator.code
                .callsGiven(into)
                .some(({ call }) => call.expression?.name?.text !== 'assign');
            return writes.length === 0 || isHandedOn ? UNKNOWN : writes;
          }
          const how = !way || way.kind === 'nothing' ? 'map' : reader.texts([way])?.[0];
          if (how === 'map') return this.#byName(children());
          const _Array = list(() => union(children().map((child) => this.#shown(child))));
          return how === 'array' ? bagOf({ _Array }) : UNKNOWN;
        });
        return [reader.merged([data, union(layers)])];
      }),
  );

  #byName(children: readonly Value[]): Value {
    const { reader } = this.evaluator;
    const named = children.map((child) => ({ child, names: reader.madeField(child, 'name') }));
    const entries = named.flatMap(({ child, names }) =>
      names
        .flatMap((name) => reader.texts([name]) ?? [])
        .map((name) => [name, this.#shown(child)] as const),
    );
    const patterns = named
      .flatMap(({ names }) => names.filter((name) => !reader.texts([name])))
      .map((name) => (name.kind === 'text' ? patternOf(name.parts, '.*') : /^/));
    const known = bag(entries);
    const mayBe = (key: string): boolean =>
      !known.field(key).has && patterns.some((one) => one.test(key));
    return [{ ...known, field: (key) => (mayBe(key) ? NAMELESS : known.field(key)) }];
  }

  /** What a node's parent sees of it. */
  #shown(node: Value): Value {
    return later(() => {
      const { reader } = this.evaluator;
      const isAlways = (key: string): boolean => {
        const shapes = reader.madeField(node, key);
        return (
          shapes.length > 0 && shapes.every(({ kind }) => kind === 'bag' || kind === 'function')
        );
      };
      if (SEALING.some(isAlways)) return RENDERED;
      const mayRender = [...SEALING, 'immediate'].some((key) => this.#member(node, key).length > 0);
      return mayRender ? [reader.merged([this.dataOf(node), RENDERED])] : this.dataOf(node);
    });
  }
}
