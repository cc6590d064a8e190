import type { Template } from '../parse/template.js';
import { asPath, literalName } from './names.js';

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
  if (node.type.startsWith('Decorator')) {
    if (literal) into.inlines.push({ name: literal, node, template });
  } else if (
    called &&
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
  for (const program of [node.program, node.inverse]) {
    for (const statement of program?.body ?? [])
      visit(template, statement, [...params, ...(program?.blockParams ?? [])], into);
  }
}

export function survey(templates: Template[]): Survey {
  const found: Survey = { helpers: [], partials: [], inlines: [], assets: [], blocks: [] };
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
