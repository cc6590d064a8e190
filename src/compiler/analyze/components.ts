import { suggest } from '../../errors.js';
import type { Template } from '../parse/template.js';
import { asPath, builtInName, type Call, type Declared, isLowered, literalName } from './names.js';

type Block = hbs.AST.BlockStatement;

/** What `g-use` adds to a call. */
export interface UseFacts {
  /** The ending of the name of the attribute template's form. */
  readonly variant?: string;
  /** The value of a `g-with` beside it. */
  readonly spread?: hbs.AST.Expression | undefined;
  /** As in `ComponentCall`. */
  readonly maySample?: boolean;
  readonly hasOpenList?: boolean;
}

export const useFacts = (call: Call): UseFacts => call as UseFacts;

/** Any other shape is a call of something in the data. */
export function isComponentCall(call: Call, scope: Declared): boolean {
  if (builtInName(call, scope) !== 'component' || call.params.length !== 1) return false;
  const { program, inverse } = call as Partial<Block>;
  return inverse === undefined && !program?.blockParams?.length;
}

const isBlank = (node: hbs.AST.Node): boolean =>
  node.type === 'CommentStatement' ||
  (node.type === 'ContentStatement' &&
    !/[^\t\n\f\r ]/.test((node as hbs.AST.ContentStatement).value));

const blockName = (node: hbs.AST.Node, scope: Declared): string =>
  (node.type === 'BlockStatement' && builtInName(node as Block, scope)) || '';

export const isPart = (node: hbs.AST.Node, scope: Declared): node is Block =>
  blockName(node, scope) === 'part' ||
  (isLowered(node) && blockName(node, scope) === 'g-attribute');

/** The statements in every branch of an `#if`, `#unless`, `#each` or `#with`. */
function branchesOf(node: hbs.AST.Node, scope: Declared): hbs.AST.Statement[] {
  if (!/^(?:if|unless|each|with)$/.test(blockName(node, scope))) return [];
  const { program, inverse } = node as Block;
  return [...(program?.body ?? []), ...(inverse?.body ?? [])].filter((one) => !isBlank(one));
}

function holdsOnlyParts(node: hbs.AST.Node, scope: Declared): boolean {
  const inner = branchesOf(node, scope);
  return inner.length > 0 ? inner.every((one) => holdsOnlyParts(one, scope)) : isPart(node, scope);
}

export interface Split {
  /** What is left beside the parts, unless that is blank. */
  readonly content: hbs.AST.Program | undefined;
  /** The parts, and the conditions and loops that hold nothing else. */
  readonly parts: hbs.AST.Statement[];
}

/** A body is known by its program, so each block is split once. */
const splits = new WeakMap<Call, Split>();

export function splitBlock(call: Call, scope: Declared): Split {
  let split = splits.get(call);
  if (split === undefined) {
    const { program } = call as Partial<Block>;
    const parts = new Set(program?.body.filter((node) => holdsOnlyParts(node, scope)));
    const body = program?.body.filter((node) => !parts.has(node)) ?? [];
    const content = program && !body.every(isBlank) ? { ...program, body } : undefined;
    split = { content, parts: [...parts] };
    splits.set(call, split);
  }
  return split;
}

/** The `render` or `g-define-slot` that is all of a block, which then only hands something on. */
export function handedOn(
  { body }: hbs.AST.Program,
  scope: Declared,
): { isSlot: boolean; what: hbs.AST.Expression } | undefined {
  const [only, other] = body.filter((node) => !isBlank(node));
  if (other || only?.type !== 'MustacheStatement') return undefined;
  const [what] = (only as Call).params;
  const name = builtInName(only as Call, scope);
  const isSlot = name === 'g-slot' && isLowered(only);
  return what && (isSlot || (name === 'render' && what.type === 'PathExpression'))
    ? { isSlot, what }
    : undefined;
}

export interface PartName {
  /** `undefined` if only the render knows it. */
  readonly name: string | undefined;
  readonly node: hbs.AST.Node;
}

/** All that a call may hand over, its `content` included. */
export function partNames(call: Call, scope: Declared): PartName[] {
  const { content, parts } = splitBlock(call, scope);
  const namesIn = (node: hbs.AST.Node): PartName[] =>
    isPart(node, scope)
      ? [{ name: literalName(node.params[0]), node }]
      : branchesOf(node, scope).flatMap(namesIn);
  return [...(content ? [{ name: 'content', node: call }] : []), ...parts.flatMap(namesIn)];
}

/** The names in a template and its partials: all of them, and those that it prints as children. */
interface Wanted {
  readonly all: Set<string>;
  readonly printed: Set<string>;
  /** It may reach a part by a name that it does not spell. */
  isOpen: boolean;
  /** It hands all its data to a helper. */
  passesAll: boolean;
}

type Find = (name: string) => Template | undefined;

function wantedBy(template: Template, find: Find): Wanted {
  const wanted: Wanted = { all: new Set(), printed: new Set(), isOpen: false, passesAll: false };
  const nodes = new Set<Partial<Block & hbs.AST.PartialStatement> | hbs.AST.Node>([
    template.program,
  ]);
  for (const node of nodes) {
    const { path, params = [], name } = node as Partial<Omit<Block, 'type'>> & { name?: Call };
    // A path of an attribute template reads the data, and never a part.
    const isData =
      template.isAttributes && (node as hbs.AST.PathExpression).original?.startsWith?.('./');
    if (node.type === 'PathExpression' && !isData && !isLowered(node as hbs.AST.Node))
      for (const part of (node as hbs.AST.PathExpression).parts) wanted.all.add(part);
    if (params.some((param) => (param as hbs.AST.PathExpression).parts?.length === 0))
      wanted.passesAll = true;
    const [first] = params;
    const called = path && asPath(path).original;
    if (called === 'g-slot' || called === 'render') {
      const spelt =
        called === 'render' ? (first as hbs.AST.PathExpression)?.parts?.at(-1) : literalName(first);
      if (spelt === undefined) wanted.isOpen = true;
      else for (const names of [wanted.all, wanted.printed]) names.add(spelt || 'content');
    }
    if (
      called === 'lookup' ||
      (called === 'each' && (first as hbs.AST.PathExpression)?.parts?.length === 0)
    )
      wanted.isOpen = true;
    if (name?.type === 'SubExpression') wanted.isOpen = true;
    else if (name) nodes.add(find(asPath(name).original)?.program ?? node);
    for (const value of Object.values(node).flat())
      if (typeof value?.type === 'string') nodes.add(value);
  }
  return wanted;
}

const wantedByTemplate = new WeakMap<Template, Wanted>();

/** What is wrong if a call hands a template a part that it never prints. */
export function strayPart(call: Call, scope: Declared, find: Find): PartFault | undefined {
  const name = literalName(call.params[0]);
  const { maySample, hasOpenList } = useFacts(call);
  const given = partNames(call, scope).filter(
    (part) => !(maySample && part.node === call) && !(isLowered(call) && part.name?.[0] === '='),
  );
  const attributes = isLowered(call) && !hasOpenList ? (call.hash?.pairs ?? []) : [];
  const template =
    name !== undefined && given.length + attributes.length > 0 ? find(name) : undefined;
  if (!template) return undefined;
  const wanted = wantedByTemplate.get(template) ?? wantedBy(template, find);
  wantedByTemplate.set(template, wanted);
  const isChecked = !(template.isAttributes || wanted.isOpen || wanted.passesAll);
  const { key } = attributes.find((pair) => isChecked && !wanted.all.has(pair.key)) ?? {};
  if (key !== undefined) {
    const reason = `"${name}" is a Handlebars template, so g-override-att gives it "${key}" as a field, which it never reads. Print it there with {{${key}}}, or remove it.`;
    return { reason, node: call };
  }
  const stray = given.find((part) => part.name !== undefined && !wanted.all.has(part.name));
  if (stray?.name === undefined || wanted.isOpen) return undefined;
  const way = template.isAttributes
    ? `g-define-slot="${stray.name === 'content' ? '' : stray.name}"`
    : `{{render ${stray.name}}}`;
  const fix = suggest(stray.name, wanted.printed, `Remove it, or print it there with ${way}.`);
  return { reason: `The component "${name}" takes no "${stray.name}". ${fix}`, node: stray.node };
}

export interface PartFault {
  readonly reason: string;
  readonly node: hbs.AST.Node;
}
