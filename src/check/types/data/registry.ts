import { memo } from '../code/memo.js';
import type { Node } from '../code/syntax.js';
import type { Evaluator } from './evaluator.js';
import { bag, union, type Value } from './value.js';

/** The functions that the code gives to an engine under one option, such as `helpers`. */
export class Registry {
  readonly #all: Value;

  constructor(
    readonly evaluator: Evaluator,
    option: string,
    /** Handlebars' own function that adds one. */
    register?: string,
  ) {
    const { code, reader, local } = evaluator;
    const given = code
      .objectsWith(option)
      .map((node) => reader.field(evaluator.value(node, local), option).value);
    const registered = code.callsOf(...(register ? [register] : [])).map((call): Value => {
      const [name = [], value] = evaluator.argumentsOf(call, local);
      return value ? [bag((reader.texts(name) ?? []).map((one) => [one, value]))] : name;
    });
    this.#all = union([...given, ...registered]);
  }

  names(): string[] {
    return this.evaluator.reader.keys(this.#all);
  }

  readonly find = memo((name: string): Value => {
    const { reader } = this.evaluator;
    const fields = this.#all.map((shape) => reader.field([shape], name));
    return union(fields.filter(({ has }) => has).map(({ value }) => value));
  });

  /** The source of the function of this name, if there is just one. */
  readonly functionOf = memo((name: string): Node | undefined => {
    const shapes = this.evaluator.reader
      .made(this.find(name))
      .filter(({ kind }) => kind !== 'nothing');
    const nodes = new Set(
      shapes.map((shape) => (shape.kind === 'function' ? shape.node : undefined)),
    );
    return nodes.size === 1 ? [...nodes][0] : undefined;
  });
}
