import { descend } from '../../runtime/frames.js';
import type { BlockSource } from '../../runtime/partials.js';
import type { Code, Generator } from './generator.js';

/** What the names in a template mean at some point, as expressions of the generated code. */
export interface Scope {
  readonly context: string;
  /** The chain that `../` climbs. It is declared only if this is called. */
  readonly contexts: () => string;
  /** The same, as it was outside this block. */
  readonly outerContexts: () => string;
  readonly frame: string;
  /** The inline loops around this point, innermost first. */
  readonly loops: readonly string[];
  readonly params: ReadonlyMap<string, string>;
  readonly inlines: string;
  /** The inline partials that this template itself has defined so far. */
  readonly defined: ReadonlyMap<string, BlockSource>;
}

/** Generates a block's body with a new context, after the declarations that it turns out to need. */
export function withContext(
  g: Generator,
  outer: Scope,
  context: string,
  changes: Partial<Scope>,
  generate: (scope: Scope) => Code,
): Code {
  let chain: string | undefined;
  const contexts = (): string => {
    chain ??= g.variable('contexts');
    return chain;
  };
  const body = generate({ ...outer, ...changes, context, contexts, outerContexts: outer.contexts });
  return chain
    ? [`const ${chain} = ${g.call(descend, outer.contexts(), context)};`, ...body]
    : body;
}

/** The block parameters in force inside a program. */
export function bindParams(
  scope: Scope,
  program: hbs.AST.Program,
  valueAt: (index: number) => string | undefined,
): Scope['params'] {
  const own = (program.blockParams ?? []).map(
    (name, index) => [name, valueAt(index) ?? 'undefined'] as const,
  );
  return new Map([...scope.params, ...own.reverse()]);
}
