// What helpers and components take, and whether a value can be that.
import type { Node } from '../code/syntax.js';
import type { Form } from '../code/types.js';
import type { TsType } from '../code/typescript.js';
import type { Evaluator } from '../data/evaluator.js';
import { type Kind, kindOfForm, type Reader } from '../data/reader.js';
import type { Value } from '../data/value.js';

export interface Parameter {
  readonly wanted: string;
  /** `undefined` if that cannot be told. */
  accepts(value: Value): boolean | undefined;
  /** The texts that it is limited to. */
  readonly choices?: readonly string[];
}

export interface Signature {
  readonly min: number;
  readonly max: number;
  readonly parameters: readonly (Parameter | undefined)[];
}

const NOUNS: Record<Kind, string> = {
  unknown: 'a value',
  nothing: 'nothing',
  text: 'a string',
  number: 'a number',
  boolean: 'a boolean',
  list: 'a list',
  date: 'a date',
  function: 'a function',
  object: 'an object',
};

const givenKinds = (reader: Reader, value: Value): Kind[] =>
  reader.kinds(value).filter((kind) => kind !== 'nothing');

export function describe(reader: Reader, value: Value): string {
  const [only] = value;
  if (value.length === 1 && only?.kind === 'text' && only.parts.length === 1)
    return `"${only.parts[0]}"`;
  return givenKinds(reader, value)
    .map((kind) => NOUNS[kind])
    .join(' or ');
}

export function ofKinds(reader: Reader, wanted: string, ...kinds: Kind[]): Parameter {
  return {
    wanted,
    accepts(value) {
      const given = givenKinds(reader, value);
      if (given.length === 0 || given.includes('unknown')) return undefined;
      return given.some((kind) => kinds.includes(kind));
    },
  };
}

export function builtInSignature(reader: Reader, name: string): Signature | undefined {
  const one = (parameter?: Parameter): Signature => ({ min: 1, max: 1, parameters: [parameter] });

  if (/^(?:not|json)$/.test(name)) return one();
  if (/^(?:asset|wordFor)$/.test(name)) return one(ofKinds(reader, 'a string', 'text', 'object'));
  if (/^format(?:Date|Relative)$/.test(name))
    return one(ofKinds(reader, 'a date', 'date', 'number', 'text', 'object'));
  return name === 'formatNumber'
    ? one(ofKinds(reader, 'a number', 'number', 'text', 'object'))
    : undefined;
}

function fits(reader: Reader, form: Form, value: Value, given: readonly Kind[]): boolean {
  if (form.kind === 'text' && form.text !== undefined)
    return given.includes('text') && (reader.texts(value)?.includes(form.text) ?? true);
  // `Iterable<string>` takes a string, and any object may be iterable.
  if (form.kind === 'list' && form.isIterable)
    return given.some((kind) => /^(?:list|text|object)$/.test(kind));
  if (form.kind !== 'object') return given.includes(kindOfForm(form));
  if (kindOfForm(form) === 'date') return given.includes('date');
  const { types } = reader.code;
  const required = [...form.properties.values()].filter((one) => !types.symbolIs(one, 'Optional'));
  // Methods, such as `toString`, may come from a built-in prototype.
  const fields = required.filter(
    (one) =>
      !types.symbolIs(one, 'Method') &&
      !types.formsOf(types.of(one)).some(({ kind }) => kind === 'function'),
  );
  if (fields.length === 0) return true;
  return fields.every(({ name }) => {
    const { has, open, mayBeChild } = reader.field(value, name);
    return has || open || mayBeChild || name.startsWith('__') || reader.code.assigned.has(name);
  });
}

export function parameterOf(reader: Reader, type: TsType | undefined): Parameter | undefined {
  const { types, program } = reader.code;
  const forms = types.formsOf(type).filter(({ kind }) => kind !== 'nothing');
  if (!type || forms.length === 0 || forms.some(({ kind }) => kind === 'vague')) return undefined;
  return {
    get wanted() {
      return `of type ${program.checker.typeToString(type).replace(/ \| undefined$/, '')}`;
    },
    choices: forms.flatMap((form) => (form.kind === 'text' ? (form.text ?? []) : [])),
    accepts(value) {
      const given = givenKinds(reader, value);
      if (given.length === 0 || given.includes('unknown')) return undefined;
      return forms.some((form) => fits(reader, form, value, given));
    },
  };
}

/** A helper is called with the template's arguments, and then the options. */
export function helperSignature({ reader, code, syntax }: Evaluator, helper: Node): Signature {
  const { types } = code;
  const all = syntax.parametersOf(helper);
  const formsOf = (node: Node) => types.formsOf(types.at(node));
  const mayBeOptions = (node: Node): boolean =>
    formsOf(node).some(
      (form) =>
        form.kind === 'vague' ||
        (form.kind === 'object' && ['hash', 'fn', 'data'].some((key) => form.properties.has(key))),
    );
  const isOptional = (node: Node): boolean =>
    Boolean(node.questionToken ?? node.initializer) ||
    formsOf(node).some(({ kind }) => kind === 'nothing');
  const fixed = all.filter(({ dotDotDotToken }) => !dotDotDotToken);
  const last = fixed.at(-1);
  const endsInOptions =
    last !== undefined &&
    formsOf(last).every(
      (form) =>
        form.kind === 'nothing' ||
        (form.kind === 'object' && (form.properties.has('hash') || form.properties.has('fn'))),
    );
  const usesArguments = syntax.find(helper, 'Identifier').some(({ text }) => text === 'arguments');
  const taken = endsInOptions ? fixed.slice(0, -1) : fixed;
  return {
    min: taken.findLastIndex((node) => !isOptional(node) && !mayBeOptions(node)) + 1,
    max: usesArguments || fixed.length < all.length ? Infinity : taken.length,
    // In JavaScript a default gives a parameter a type that its author did not mean as a limit.
    parameters: taken.map((node) =>
      node.initializer && !node.type ? undefined : parameterOf(reader, types.at(node)),
    ),
  };
}
