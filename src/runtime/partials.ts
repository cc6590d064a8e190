import type { Template } from '../compiler/parse/template.js';
import { kindOf, RenderError } from '../errors.js';
import type { Place } from '../html/context/place.js';
import { type Contexts, createFrame, type Frame, variable, variablesOf } from './frames.js';
import type { Host, Unit } from './types.js';

/** The inline partials in force. */
export type Inlines = ReadonlyMap<string, Block> | undefined;

/** The part of a template that a `Block` runs, and the block parameters that it can see. */
export interface BlockSource {
  readonly template: Template;
  readonly program: hbs.AST.Program;
  readonly params: readonly string[];
}

/**
 * An inline partial, a partial block or a fill: a closure that is compiled only once the place
 * where it lands is known.
 */
export class Block {
  /** For a partial block, the `@partial-block` that its body sees. */
  enclosing: unknown = undefined;

  constructor(
    readonly source: BlockSource,
    readonly contexts: Contexts | undefined,
    readonly params: readonly unknown[],
    public inlines: Inlines,
  ) {}
}

/** Adds inline partials. Those of an ordinary block can call each other and themselves. */
export function withInlines(outer: Inlines, added: [unknown, Block][], mutual: boolean): Inlines {
  const inlines = new Map(outer);
  for (const [name, block] of added) {
    inlines.set(String(name), block);
    if (mutual) block.inlines = inlines;
  }
  return inlines;
}

export function withPartialBlock(frame: Frame, host: Host, block: Block): Frame {
  const variables = createFrame(variablesOf(frame, host));
  block.enclosing = variables['partial-block'];
  variables['partial-block'] = block;
  return variables;
}

/** A call that could not be linked at compile time. Its caller carried on from `end`. */
export interface PartialCall {
  readonly start: Place;
  readonly end: Place;
  readonly hasBlock: boolean;
}

export function callPartial(
  call: PartialCall,
  name: unknown,
  context: unknown,
  frame: Frame,
  host: Host,
  inlines: Inlines,
  depth: number,
): string {
  const { library } = host;
  const run = (unit: Unit, callFrame: Frame, block?: Block): string => {
    expectEnd(unit, call.end);
    return host
      .use(unit)
      .run(context, callFrame, host, block ? block.inlines : inlines, depth, block);
  };

  if (name !== PARTIAL_BLOCK) {
    if (typeof name === 'function' || (!name && !call.hasBlock)) {
      throw new RenderError('INVALID_NAME', `A partial's name must be text, not ${kindOf(name)}.`);
    }
    const inline = inlines?.get(String(name));
    if (inline) return run(library.block(inline.source, call.start), frame, inline);
    if (!call.hasBlock || library.has(String(name))) {
      return run(library.unit(String(name), call.start), frame);
    }
  }

  let block = variable(frame, host, 'partial-block', 0);
  if (name === PARTIAL_BLOCK && call.hasBlock) block = (block as Block).enclosing ?? block;
  if (!(block instanceof Block)) {
    throw new RenderError(
      'TEMPLATE_NOT_FOUND',
      'There is no @partial-block here. Call this partial with a block: {{#> name}}…{{/name}}.',
    );
  }
  const variables = createFrame(variablesOf(frame, host));
  variables['partial-block'] = block.enclosing;
  return run(library.block(block.source, call.start), variables, block);
}

/** Stands for the name `@partial-block`, which data cannot spell. */
export const PARTIAL_BLOCK: unique symbol = Symbol('@partial-block');

/** What follows a template was escaped on the assumption that it ends in the `expected` place. */
export function expectEnd(unit: Unit, expected: Place): void {
  if (unit.end === expected || expected.accepts(unit.end)) return;
  throw new RenderError(
    'UNKNOWN_PLACE',
    `This template ends ${unit.end.description}, but what follows it is escaped as if it ended ` +
      `${expected.description}. Close what it opens, or include it by name with {{> name}}.`,
    { file: unit.template.file, ...unit.lastSite },
  );
}

/** Nothing follows the last template, but it should not end in a place that depends on its data. */
export function expectOneEnd(unit: Unit): void {
  if (unit.end.descriptions.length <= 1 || !unit.hasFork) return;
  throw new RenderError(
    'UNKNOWN_PLACE',
    `After this block the page may be ${unit.end.description}. Make every branch close the tags ` +
      'and quotes that it opens.',
    { file: unit.template.file, ...unit.lastSite },
  );
}
