import { asPath, type Call, literalName } from '../../../compiler/analyze/names.js';
import { suggest } from '../../../errors.js';
import { memo } from '../code/memo.js';
import { contains, type Node } from '../code/syntax.js';
import type { Evaluator } from '../data/evaluator.js';
import type { Registry } from '../data/registry.js';
import { BOOLEAN, later, TEXT, typed, UNKNOWN, union, type Value } from '../data/value.js';
import { CODES, type Findings } from './findings.js';
import { contextOf, type Frame, locate } from './frame.js';
import {
  builtInSignature,
  describe,
  helperSignature,
  type Parameter,
  type Signature,
} from './signatures.js';

const counted = (count: number): string => `${count} argument${count === 1 ? '' : 's'}`;

/** Checks the calls of helpers, and says what they give. */
export class Helpers {
  constructor(
    readonly evaluator: Evaluator,
    readonly registry: Registry,
    readonly findings: Findings,
    /** Takes the names that a helper may add to the data. */
    readonly assigned: Set<string>,
  ) {}

  builtIn(name: string, call: Call, args: readonly Value[], frame: Frame): Value {
    const { reader } = this.evaluator;
    this.#check(builtInSignature(reader, name), call, args, frame);
    if (name === 'and' || name === 'or') return union(args);
    if (/^(?:eq|ne|lte?|gte?|not)$/.test(name)) return BOOLEAN;
    return /^(?:format\w+|wordFor|url|asset|classes)$/.test(name) ? TEXT : UNKNOWN;
  }

  own(name: string, call: Call, args: readonly Value[], frame: Frame): Value {
    const { reader, code } = this.evaluator;
    const source = this.registry.functionOf(name);
    this.#check(
      source ? this.#signatureOf(source) : builtInSignature(reader, name === 'wordFor' ? name : ''),
      call,
      args,
      frame,
    );
    if (source ? this.#assigns(source) : /assign|set|var|let|define|capture/i.test(name)) {
      const names = [
        ...call.params.map(literalName),
        ...(call.hash?.pairs ?? []).map(({ key }) => key),
      ];
      for (const one of names) if (one) this.assigned.add(one);
    }
    if (!source) return UNKNOWN;
    const [form] = code.types.formsOf(code.types.at(source));
    const result = () =>
      reader.result(this.registry.find(name), [...args, UNKNOWN], contextOf(frame));
    return form?.kind === 'function' ? typed(() => form.result, result) : later(result);
  }

  readonly #signatureOf = memo((source: Node) => helperSignature(this.evaluator, source));

  readonly #assigns = memo((source: Node): boolean => {
    const { code } = this.evaluator;
    return code.writes.some(
      ({ how, root, path }) =>
        (how === 'merge' || path.includes(undefined)) && contains(source, root),
    );
  });

  /** Whether a block helper only ever gives its blocks its own `this`. */
  readonly keepsContext = memo((name: string): boolean => {
    const { syntax } = this.evaluator;
    const source = this.registry.functionOf(name);
    if (!source || syntax.is(source, 'ArrowFunction')) return false;
    const uses = syntax
      .find(source, 'Identifier')
      .filter(({ text }) => text === 'fn' || text === 'inverse');
    const calls = uses.map(({ parent }) =>
      syntax.is(parent, 'PropertyAccessExpression') ? parent.parent : parent,
    );
    return (
      calls.length > 0 &&
      calls.every(
        (call) => call.arguments?.length === 1 && syntax.is(call.arguments[0], 'ThisKeyword'),
      )
    );
  });

  #check(signature: Signature | undefined, call: Call, args: readonly Value[], frame: Frame): void {
    if (!signature) return;
    const { min, max, parameters } = signature;
    const name = asPath(call.path).original;
    if (args.length < min || args.length > max) {
      const wanted =
        min === max
          ? counted(min)
          : args.length < min
            ? `at least ${counted(min)}`
            : `at most ${counted(max)}`;
      const reason = `The helper "${name}" takes ${wanted}, not ${args.length}.`;
      this.findings.at(locate(frame, call.path), 'count').wrong = () => ({
        code: CODES.count,
        reason,
      });
      return;
    }
    for (const [index, node] of call.params.entries())
      this.expect(
        parameters[index],
        `Argument ${index + 1} of "${name}"`,
        node,
        args[index] as Value,
        frame,
      );
  }

  expect(
    parameter: Parameter | undefined,
    subject: string,
    node: hbs.AST.Node,
    value: Value,
    frame: Frame,
  ): void {
    if (!parameter) return;
    const { reader } = this.evaluator;
    const tally = this.findings.at(locate(frame, node), 'argument');
    const isLiteral = node.type.endsWith('Literal');
    if (parameter.accepts(value) ?? (!frame.isGuess && reader.kinds(value).includes('unknown')))
      tally.isRight = true;
    else if (parameter.accepts(value) === false && (frame.site || isLiteral)) {
      tally.wrong ??= () => {
        const literal = literalName(node as hbs.AST.Expression);
        const fix = literal ? suggest(literal, parameter.choices ?? [], '') : '';
        const reason = `${subject} must be ${parameter.wanted}, but is ${describe(reader, value)}. ${fix}`;
        return {
          code: CODES.argument,
          reason: reason.trim(),
          site: isLiteral ? undefined : frame.site,
        };
      };
    }
  }
}
