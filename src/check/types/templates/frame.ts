import type { Template } from '../../../compiler/parse/template.js';
import type { Location } from '../code/syntax.js';
import type { Value } from '../data/value.js';

/** A block that runs elsewhere: an inline partial, or a partial's block. */
export interface Closure {
  readonly program: hbs.AST.Program;
  readonly frame: Frame;
}

/** The call of a partial with a hash, or of a template as a component. Any argument may be left out. */
export interface Arguments {
  readonly given: Value;
  /** The caller's data that the callee does not see. */
  readonly hidden: Value;
}

/** All that the names at one point of a template stand for. */
export interface Frame {
  readonly template: Template;
  /** The code that gave the data. Without it, the data is a guess, and proves no fault. */
  readonly site: Location | undefined;
  /** The data goes to a template whose name is not known, which may be this one. */
  readonly isGuess?: boolean;
  /** The context, and those that `../` climbs to. */
  readonly contexts: readonly Value[];
  /** Whether there may be further contexts above those. */
  readonly isOpenAbove: boolean;
  readonly root: Value;
  readonly call?: Arguments | undefined;
  readonly params: ReadonlyMap<string, Value>;
  /** Inside the block of a user's helper, which may add `@variables`. */
  readonly isInHelper: boolean;
  readonly inlines: ReadonlyMap<string, Closure>;
  readonly partialBlock: Closure | undefined;
  /** The partials that lead here. */
  readonly trail: readonly hbs.AST.Program[];
}

export const contextOf = ({ contexts }: Frame): Value => contexts[0] as Value;

export const locate = ({ template }: Frame, { loc }: hbs.AST.Node): Location => ({
  file: template.file,
  line: loc.start.line,
  column: loc.start.column + 1,
});

export function startFrame(template: Template, data: Value, site: Location | undefined): Frame {
  return {
    template,
    site,
    contexts: [data],
    isOpenAbove: false,
    root: data,
    params: new Map(),
    isInHelper: false,
    inlines: new Map(),
    partialBlock: undefined,
    trail: [],
  };
}

/** As in Handlebars, a block that keeps the context adds no level for `../`. */
export const enter = (frame: Frame, context: Value): Frame =>
  context === contextOf(frame) ? frame : { ...frame, contexts: [context, ...frame.contexts] };
