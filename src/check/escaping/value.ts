import { asPath } from '../../compiler/analyze/names.js';
import type { Template } from '../../compiler/parse/template.js';

/**
 * `changes`: the page would mean something else, or fail, under escaping by context.
 * `unsafe`: data can abuse it now, and could not then. `raw`: data can abuse it in both.
 */
export type Kind = 'changes' | 'unsafe' | 'raw';

export type Verdict = readonly [kind: Kind, reason: string] | undefined;

/** A value that a template prints, and what is written around it. */
export interface Value {
  /** What stands between its braces. */
  readonly text: string;
  /** The last part of its path, or its helper's name. */
  readonly name: string;
  readonly isCall: boolean;
  /** What stands for a call's only argument. */
  readonly argument: string | undefined;
  /** The static text on the way to it, with `_` for each value. */
  readonly before: string;
  /** The static text right after it. */
  readonly after: string;
  /** Whether it comes right after another value. */
  readonly followsValue: boolean;
}

type Surroundings = Pick<Value, 'before' | 'after' | 'followsValue'>;

const REACH = 300;
const surroundings = new WeakMap<hbs.AST.Node, Surroundings>();

const textOf = (node: hbs.AST.Node | undefined): string | undefined =>
  node?.type === 'ContentStatement' ? (node as hbs.AST.ContentStatement).value : undefined;

/** A block beside the way may not run, so its text does not count. */
function note(program: hbs.AST.Program | undefined, around: Surroundings): void {
  let { before, followsValue } = around;
  const body = program?.body.filter(({ type }) => type !== 'CommentStatement') ?? [];
  for (const [index, node] of body.entries()) {
    const after = index === body.length - 1 ? around.after : (textOf(body[index + 1]) ?? '');
    const here = { before, after, followsValue };
    surroundings.set(node, here);
    if ('program' in node) {
      note((node as hbs.AST.BlockStatement).program, here);
      note((node as hbs.AST.BlockStatement).inverse, here);
    } else if (textOf(node) !== '') {
      before = (before + (textOf(node) ?? '_')).slice(-REACH);
      followsValue = textOf(node) === undefined;
    }
  }
}

function sourceOf(template: Template, { loc: { start, end } }: hbs.AST.Node): string {
  const lines = template.source.split('\n', end.line).slice(start.line - 1);
  lines.push((lines.pop() as string).slice(0, end.column));
  return lines
    .join('\n')
    .slice(start.column)
    .replace(/\s*\n\s*/g, ' ');
}

export function describeValue(template: Template, node: hbs.AST.MustacheStatement): Value {
  if (!surroundings.has(node))
    note(template.program, { before: '', after: '', followsValue: false });
  const { parts, data } = asPath(node.path);
  const [first, second] = node.params;
  return {
    ...(surroundings.get(node) as Surroundings),
    text: sourceOf(template, node).replace(/^\{\{~?[{&]?\s*|\s*\}?~?\}\}$/g, ''),
    name: `${data && parts.length === 1 ? '@' : ''}${parts.at(-1) ?? 'this'}`,
    isCall: first !== undefined || node.hash !== undefined,
    argument: first?.type === 'PathExpression' && !second ? sourceOf(template, first) : undefined,
  };
}

export const isJson = ({ name }: Value): boolean => /json|stringify/i.test(name);

/** Handlebars' own numbers and booleans, which read the same in every place. */
export const isPlainNumber = ({ name, isCall }: Value): boolean =>
  !isCall && /^(?:@index|@first|@last|length)$/.test(name);
