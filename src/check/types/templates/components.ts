import { type PartName, useFacts } from '../../../compiler/analyze/components.js';
import type { Call } from '../../../compiler/analyze/names.js';
import { suggest } from '../../../errors.js';
import { memo } from '../code/memo.js';
import type { ObjectForm } from '../code/types.js';
import type { TsType } from '../code/typescript.js';
import { bag, bagOf, DYNAMIC, LOST, type Value } from '../data/value.js';
import type { TypedProject } from '../project.js';
import { CODES, type Findings } from './findings.js';
import { type Frame, locate } from './frame.js';
import type { Helpers } from './helpers.js';
import { parameterOf } from './signatures.js';

type Entries = readonly (readonly [string, Value])[];

const PART = bagOf({}, LOST);

/** A component's arguments: those in its tag, and its parts. */
export function argumentsOf(hash: Entries, parts: readonly PartName[]): Value {
  const named = parts.flatMap(({ name }) => (name === undefined ? [] : [[name, PART] as const]));
  return [bag([...hash, ...named], named.length < parts.length ? DYNAMIC : undefined)];
}

/** Checks the calls of the components that are functions. */
export class Components {
  constructor(
    readonly project: TypedProject,
    readonly helpers: Helpers,
    readonly findings: Findings,
  ) {}

  #typeOf(name: string): TsType | undefined {
    const { evaluator, components } = this.project;
    const { types, program } = evaluator.code;
    const source = components.functionOf(name);
    if (source) return types.at(source);
    if (components.find(name).length > 0) return undefined;
    const file = program.fileLike(/\/dist\/types\/admin\/components\.d\.ts$/);
    const kit = file && evaluator.code.exported(file, 'components');
    const [form] = types.formsOf(kit && types.of(kit));
    const property = form?.kind === 'object' ? form.properties.get(name) : undefined;
    return property && types.of(property);
  }

  /** The forms of its one parameter, if they are all objects. */
  readonly #formsOf = memo((name: string): ObjectForm[] => {
    const { types, program } = this.project.evaluator.code;
    const type = this.#typeOf(name);
    const parameters = (type ? program.checker.getSignaturesOfType(type, 0) : []).map(
      (one) => one.getParameters()[0],
    );
    const forms = parameters
      .flatMap((one) => types.formsOf(one && types.of(one)))
      .filter(({ kind }) => kind !== 'nothing');
    return forms.every((form) => form.kind === 'object') ? forms : [];
  });

  check(name: string, call: Call, hash: Entries, parts: readonly PartName[], frame: Frame): void {
    const { reader, code } = this.project.evaluator;
    const { types } = code;
    const forms = this.#formsOf(name);
    const keys = [...new Set(forms.flatMap(({ properties }) => [...properties.keys()]))];
    const { spread, hasOpenList } = useFacts(call);
    if (forms.length === 0 || hasOpenList) return;
    const report = (node: hbs.AST.Node, reason: string): void => {
      this.findings.at(locate(frame, node), 'component').wrong = () => ({
        code: CODES.argument,
        reason,
      });
    };

    let hasStray = false;
    for (const [index, pair] of (call.hash?.pairs ?? []).entries()) {
      const symbols = forms.flatMap(({ properties }) => properties.get(pair.key) ?? []);
      const wanted = new Set(symbols.map(types.of));
      if (wanted.size === 1) {
        const subject = `The argument "${pair.key}" of "${name}"`;
        this.helpers.expect(
          parameterOf(reader, [...wanted][0]),
          subject,
          pair.value,
          hash[index]?.[1] ?? [],
          frame,
        );
      } else if (wanted.size === 0 && forms.every(({ others }) => others.length === 0)) {
        hasStray = true;
        report(
          pair,
          `The component "${name}" takes no "${pair.key}". ${suggest(pair.key, keys, `It takes ${keys.join(', ')}.`)}`,
        );
      }
    }

    if (hasStray || spread || parts.some((part) => part.name === undefined)) return;
    const given = [...hash.map(([key]) => key), ...parts.map((part) => part.name)];
    const missing = forms.map(({ properties }) =>
      [...properties.values()].filter(
        (one) =>
          !given.includes(one.name) &&
          !types.symbolIs(one, 'Optional') &&
          !types.formsOf(types.of(one)).some(({ kind }) => kind === 'vague' || kind === 'nothing'),
      ),
    );
    const [fewest = []] = missing.sort((a, b) => a.length - b.length);
    if (fewest.length > 0)
      report(
        call.path,
        `The component "${name}" needs ${fewest.map((one) => `"${one.name}"`).join(' and ')}.`,
      );
  }

  /** The templates that a call of one prints, each with its data. */
  made(name: string, args: Value): { name: Value; data: Value }[] {
    const { evaluator, components, aggregation } = this.project;
    return aggregation
      .nodesOf(evaluator.reader.result(components.find(name), [args]))
      .map((node) => ({
        name: evaluator.reader.madeField(node, 'template'),
        data: aggregation.dataOf(node),
      }));
  }
}
