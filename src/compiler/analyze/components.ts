import { suggest } from '../../errors.js';
import type { Template } from '../parse/template.js';
import { asPath, builtInName, type Call, type Declared, isLowered, literalName } from './names.js';

type Block = hbs.AST.BlockStatement;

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
}

type Find = (name: string) => Template | undefined;

function wantedBy(template: Template, find: Find): Wanted {
  const wanted: Wanted = { all: new Set(), printed: new Set(), isOpen: false };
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
  // What an element with `g-use` holds may be only a sample.
  const given = partNames(call, scope).filter(
    (part) => !(isLowered(call) && (part.node === call || part.name?.startsWith('='))),
  );
  const template = name !== undefined && given.length > 0 ? find(name) : undefined;
  if (!template) return undefined;
  const wanted = wantedByTemplate.get(template) ?? wantedBy(template, find);
  wantedByTemplate.set(template, wanted);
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
