import type { Template } from '../parse/template.js';
import { isComponentCall, splitBlock } from './components.js';
import { asPath, type Call, type Declared, isLowered, literalName } from './names.js';

export interface Use {
  readonly name: string;
  readonly node: hbs.AST.Node;
  readonly template: Template;
}

/** What the templates refer to, and the blocks that are compiled only when they run. */
export interface Survey {
  readonly helpers: Use[];
  readonly partials: (Use & { hasBlock: boolean })[];
  readonly inlines: Use[];
  readonly assets: Use[];
  /** The calls of components whose names are spelt out. */
  readonly components: (Use & { node: Call; scope: Declared })[];
  /** The user's helpers, which hide the built-in ones. */
  readonly declared: Declared['helpers'];
  readonly blocks: {
    template: Template;
    program: hbs.AST.Program;
    params: string[];
    slot?: string;
  }[];
}

type AnyNode = hbs.AST.Node &
  Partial<Omit<hbs.AST.BlockStatement, 'type'>> & { name?: hbs.AST.Expression };

function visit(
  template: Template,
  node: AnyNode | undefined,
  params: string[],
  into: Survey,
  isAmongParts = false,
): void {
  if (node === undefined) return;
  const [first] = node.params ?? [];
  const literal = literalName(first);
  const called = node.path && asPath(node.path).original;
  const deferred = node.program && { template, program: node.program, params };

  if (node.name && node.name.type !== 'SubExpression') {
    into.partials.push({
      name: asPath(node.name).original,
      node,
      template,
      hasBlock: deferred !== undefined,
    });
  }
  const scope = {
    helpers: into.declared,
    params: { has: (name: string) => params.includes(name) },
  };
  const split = called && isComponentCall(node as Call, scope) && splitBlock(node as Call, scope);
  const isPart = isAmongParts && (called === 'part' || called === 'g-attribute');
  if (split) {
    if (literal !== undefined)
      into.components.push({ name: literal, node: node as Call, template, scope });
    if (split.content) into.blocks.push({ template, program: split.content, params });
  } else if (isPart) {
    if (deferred && called === 'part') into.blocks.push(deferred);
  } else if (node.type.startsWith('Decorator')) {
    if (literal) into.inlines.push({ name: literal, node, template });
  } else if (
    called &&
    !isLowered(node) &&
    (first || node.hash || node.type === 'SubExpression') &&
    !/[./@]/.test(called) &&
    !params.includes(called)
  ) {
    into.helpers.push({ name: called, node, template });
    if (called === 'asset' && literal) into.assets.push({ name: literal, node, template });
  }
  if (deferred && (node.type !== 'BlockStatement' || called === 'fill')) {
    into.blocks.push({ ...deferred, slot: called === 'fill' ? literal : undefined });
  }

  for (const part of [
    node.name,
    ...(node.params ?? []),
    ...(node.hash?.pairs ?? []).map(({ value }) => value),
  ])
    visit(template, part, params, into);
  const parts = new Set(split ? split.parts : []);
  for (const program of [node.program, node.inverse]) {
    for (const statement of program?.body ?? []) {
      const isAmong = split ? parts.has(statement) : isAmongParts && !isPart;
      visit(template, statement, [...params, ...(program?.blockParams ?? [])], into, isAmong);
    }
  }
}

export function survey(templates: Template[], declared: Declared['helpers'] = new Set()): Survey {
  const found: Survey = {
    helpers: [],
    partials: [],
    inlines: [],
    assets: [],
    blocks: [],
    components: [],
    declared,
  };
  for (const template of templates)
    for (const node of template.program.body) visit(template, node, [], found);
  return found;
}

/** Whether an inline partial of this name can be in force: defined here, or in a template that includes this one. */
export function mayBeInline({ partials, inlines }: Survey, { name, template }: Use): boolean {
  const callers = new Set([template]);
  for (const callee of callers) {
    for (const use of partials) if (use.name === callee.name) callers.add(use.template);
  }
  return inlines.some((inline) => inline.name === name && callers.has(inline.template));
}
