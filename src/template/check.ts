import { RenderError, withDetails } from '../errors.js';
import { asPath } from './generate/paths.js';
import type { Library } from './library.js';
import { siteOf, type Template } from './parse.js';
import { missingHelper } from './runtime/calls.js';
import type { BlockSource } from './runtime/partials.js';
import type { Unit } from './types.js';

interface Use {
  readonly name: string;
  readonly node: hbs.AST.Node;
  readonly template: Template;
}

/** What the templates refer to, and the blocks that are compiled only when they run. */
interface Survey {
  readonly helpers: Use[];
  readonly partials: (Use & { hasBlock: boolean })[];
  readonly inlines: Set<string>;
  readonly blocks: { source: BlockSource; slot?: string }[];
}

type AnyNode = hbs.AST.Node &
  Partial<Omit<hbs.AST.BlockStatement, 'type'>> & { name?: hbs.AST.Expression };

function survey(
  template: Template,
  node: AnyNode | undefined,
  params: string[],
  into: Survey,
): void {
  if (node === undefined) return;
  const [first] = node.params ?? [];
  const literal =
    first?.type === 'StringLiteral' ? (first as hbs.AST.StringLiteral).value : undefined;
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
    if (literal) into.inlines.add(literal);
  } else if (
    called &&
    (first || node.hash || node.type === 'SubExpression') &&
    !/[./@]/.test(called) &&
    !params.includes(called)
  ) {
    into.helpers.push({ name: called, node, template });
  }
  if (deferred && (node.type !== 'BlockStatement' || called === 'fill')) {
    into.blocks.push({ source: deferred, slot: called === 'fill' ? literal : undefined });
  }

  for (const part of [
    node.name,
    ...(node.params ?? []),
    ...(node.hash?.pairs ?? []).map(({ value }) => value),
  ])
    survey(template, part, params, into);
  for (const program of [node.program, node.inverse]) {
    for (const statement of program?.body ?? [])
      survey(template, statement, [...params, ...(program?.blockParams ?? [])], into);
  }
}

/** Every fault that can be found without data. The library must be one that nothing else uses. */
export function checkTemplates(library: Library): RenderError[] {
  const faults: RenderError[] = [];
  function attempt<T>(action: () => T, use?: Use): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      faults.push(
        use ? withDetails(error, { file: use.template.file, ...siteOf(use.node) }) : error,
      );
      return undefined;
    }
  }

  const templates = library.names().flatMap((name) => attempt(() => library.template(name)) ?? []);
  const found: Survey = { helpers: [], partials: [], inlines: new Set(), blocks: [] };
  for (const template of templates)
    for (const node of template.program.body) survey(template, node, [], found);

  const helpers = library.helperNames();
  for (const use of library.helpers.has('helperMissing') ? [] : found.helpers) {
    if (!helpers.includes(use.name))
      faults.push(
        withDetails(missingHelper(use.name, helpers), {
          file: use.template.file,
          ...siteOf(use.node),
        }),
      );
  }
  for (const use of found.partials) {
    if (!use.hasBlock && use.name !== '@partial-block' && !found.inlines.has(use.name))
      attempt(() => library.template(use.name), use);
  }

  // A partial is checked in the places where it is included, which need not be between tags.
  library.onFault = (error) => faults.push(error);
  const included = new Set(found.partials.map(({ name }) => name));
  const pages = templates
    .filter(({ name }) => !included.has(name))
    .flatMap(({ name }) => attempt(() => library.unit(name, library.start)) ?? []);
  for (const unit of pages) {
    if (!faults.some(({ file }) => file === unit.template.file))
      attempt(() => expectClosed(unit, library));
  }
  const slots = pages.flatMap((unit) => unit.slots);
  const rest = templates.map((template) => ({
    source: { template, program: template.program, params: [] },
    slot: undefined,
  }));
  for (const { source, slot } of [...found.blocks, ...rest]) {
    const places = slots.flatMap(([name, place]) => (name === slot ? [place] : []));
    if (places.length === 0 && !library.isCompiled(source.program)) places.push(library.start);
    for (const place of places) attempt(() => library.block(source, place));
  }
  return faults;
}

function expectClosed({ end, template, lastSite }: Unit, library: Library): void {
  if (library.start.accepts(end)) return;
  const reason = `This template can end ${end.description}. Close the tags and quotes that it opens.`;
  throw new RenderError('UNKNOWN_PLACE', reason, { file: template.file, ...lastSite });
}
