import type { Code } from './code.js';
import type { Generator } from './generator.js';
import type { Scope } from './types.js';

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
  const body = generate({
    ...outer,
    isFirstContext: false,
    ...changes,
    context,
    contexts,
    outerContexts: outer.contexts,
  });
  return chain
    ? [`const ${chain} = ${g.call('descend', outer.contexts(), context)};`, ...body]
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
