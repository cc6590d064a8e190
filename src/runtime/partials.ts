import { kindOf, RenderError } from '../errors.js';
import type { Contexts } from './contexts.js';
import { expectEnd } from './ends.js';
import { createFrame, variable, variablesOf } from './frames.js';
import type { Frame } from './loop.js';
import type { PlaceSummary } from './place-summary.js';
import type { BodyId, Closure, CompiledBody, Host, Inlines } from './types.js';

/** A class, so that data cannot pass for `@partial-block`. */
export class BlockClosure implements Closure {
  enclosing: unknown = undefined;

  constructor(
    readonly body: BodyId,
    readonly contexts: Contexts | undefined,
    readonly params: readonly unknown[],
    public inlines: Inlines,
  ) {}
}

/** Adds inline partials. Those of an ordinary block can call each other and themselves. */
export function withInlines(outer: Inlines, added: [unknown, Closure][], mutual: boolean): Inlines {
  const inlines = new Map(outer);
  for (const [name, block] of added) {
    inlines.set(String(name), block);
    if (mutual) block.inlines = inlines;
  }
  return inlines;
}

export function withPartialBlock(frame: Frame, host: Host, block: Closure): Frame {
  const variables = createFrame(variablesOf(frame, host));
  block.enclosing = variables['partial-block'];
  variables['partial-block'] = block;
  return variables;
}

/** A call that could not be linked at compile time. Its caller carried on from `end`. */
export interface PartialCall {
  readonly start: PlaceSummary;
  readonly end: readonly string[];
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
  const run = (body: CompiledBody, callFrame: Frame, block?: Closure): string => {
    expectEnd(body, call.end);
    return host
      .use(body)
      .run(context, callFrame, host, block ? block.inlines : inlines, depth, block);
  };

  if (name !== PARTIAL_BLOCK) {
    if (typeof name === 'function' || (!name && !call.hasBlock)) {
      throw new RenderError('INVALID_NAME', `A partial's name must be text, not ${kindOf(name)}.`);
    }
    const inline = inlines?.get(String(name));
    if (inline) return run(library.compiledBlock(inline.body, call.start), frame, inline);
    if (!call.hasBlock || library.has(String(name))) {
      return run(library.compiled(String(name), call.start), frame);
    }
  }

  let block = variable(frame, host, 'partial-block', 0);
  if (name === PARTIAL_BLOCK && call.hasBlock) block = (block as Closure).enclosing ?? block;
  if (!(block instanceof BlockClosure)) {
    throw new RenderError(
      'TEMPLATE_NOT_FOUND',
      'There is no @partial-block here. Call this partial with a block: {{#> name}}…{{/name}}.',
    );
  }
  const variables = createFrame(variablesOf(frame, host));
  variables['partial-block'] = block.enclosing;
  return run(library.compiledBlock(block.body, call.start), variables, block);
}

/** Stands for the name `@partial-block`, which data cannot spell. */
export const PARTIAL_BLOCK: unique symbol = Symbol('@partial-block');
