import { asPath, type Call } from '../../compiler/analyze/names.js';

/** The helpers that are compiled in, unless an app replaces them. */
export const CONTROL = ['if', 'unless', 'each', 'with'];

export interface Outline {
  /** The names whose meaning depends on whether there is such a helper. */
  readonly names: string[];
  /** Whether it has something for which only Handlebars gives Handlebars' result. */
  isForeign: boolean;
}

type AnyNode = hbs.AST.Node &
  Partial<Omit<hbs.AST.BlockStatement, 'type'>> & { name?: hbs.AST.Node; escaped?: boolean };

const isRaw = (node: AnyNode | undefined): boolean => node?.escaped === false;

const prints = (node: hbs.AST.Node): boolean =>
  node.type !== 'CommentStatement' && (node as hbs.AST.ContentStatement).value !== '';

function isOddCall(call: Call & AnyNode): boolean {
  const { parts, original } = asPath(call.path);
  const [name = ''] = parts;
  if (call.type.startsWith('Decorator'))
    return original !== 'inline' || !call.program || call.params.length === 0;
  if (name === 'helperMissing' || name === 'blockHelperMissing') return true;
  // Given arguments, a path that only starts like one of Handlebars' helpers calls that helper.
  if (name !== original)
    return [...CONTROL, 'log', 'lookup'].includes(name) && (call.params.length > 0 || !!call.hash);
  return CONTROL.includes(name) && (call.type !== 'BlockStatement' || call.params.length !== 1);
}

/** Handlebars does not make text of a raw value: it adds two numbers up, and hands a lone one to a helper. */
function keepsType(program: hbs.AST.Program, owner: AnyNode | undefined): boolean {
  const body = program.body.filter(prints);
  const isForHelper = owner?.path && !CONTROL.includes(asPath(owner.path).original);
  if (isForHelper && program.body.length === 1 && isRaw(body[0])) return true;
  return body.some((node, index) => isRaw(node) && isRaw(body[index + 1]));
}

export function outlineOf(whole: hbs.AST.Program): Outline {
  const names = new Set<string>();
  let isForeign = false;

  function visitProgram(program: hbs.AST.Program | undefined, owner?: AnyNode): void {
    if (program === undefined) return;
    isForeign ||= keepsType(program, owner);
    for (const node of program.body) visit(node);
  }

  function visit(node: AnyNode | undefined): void {
    if (node === undefined) return;
    if (node.path) {
      const { parts } = asPath(node.path);
      if (parts.length === 1) names.add(parts[0] as string);
      isForeign ||= isOddCall(node as Call & AnyNode);
    }
    isForeign ||= node.name !== undefined && (node.params?.length ?? 0) > 1;
    visit(node.name);
    for (const param of node.params ?? []) visit(param);
    for (const { value } of node.hash?.pairs ?? []) visit(value);
    visitProgram(node.program, node);
    visitProgram(node.inverse, node);
  }

  visitProgram(whole);
  return { names: [...names], isForeign };
}
