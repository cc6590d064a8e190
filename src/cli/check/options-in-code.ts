// What the code gives to its engines, where no configuration file shows it.
import { dirname, join, resolve } from 'node:path';
import type { Code } from '../../check/types/code/code.js';
import type { Node } from '../../check/types/code/syntax.js';
import type { Registry } from '../../check/types/data/registry.js';
import type { TypedProject } from '../../check/types/project.js';
import type { EngineOptions } from '../../engine/options.js';
import { Roots } from '../../loader/roots.js';
import { isFolder } from '../project.js';

/** Where the texts of a path, such as `join(__dirname, 'views', 'parts')`, may lead. */
function pathsIn(code: Code, node: Node): string[] {
  const { syntax } = code;
  if (node.elements) return node.elements.flatMap((one) => pathsIn(code, one));
  const kinds = ['StringLiteral', 'NoSubstitutionTemplateLiteral', 'TemplateTail'];
  const literals = syntax.is(node, ...kinds)
    ? [node]
    : kinds.flatMap((kind) => syntax.find(node, kind));
  const texts = literals.map(({ text }) => text ?? '');
  const bases = texts.length > 0 ? ['.', dirname(node.getSourceFile().fileName)] : [];
  return bases.map((base) => resolve(join(base, ...texts)));
}

function partialsFolders(options: EngineOptions, code: Code): string[] {
  const named = [
    ...code.identifiers('partialsDir').map(({ parent }) => parent.initializer),
    ...code.callsOf('registerPartials').map((call) => call.arguments?.[0]),
  ].flatMap((node) => (node ? pathsIn(code, node) : []));
  const { dirs } = new Roots(options.views, 'views');
  const all = new Set([...named, ...dirs.map((dir) => join(dir, 'partials'))]);
  return [...all].filter((dir) => !dirs.includes(dir) && isFolder(dir));
}

const standIns = <Result>(registry: Registry, result: Result): Record<string, () => Result> =>
  Object.fromEntries(registry.names().map((name) => [name, () => result]));

/** Whether helpers, components or templates may come from an engine whose options are not at hand. */
export const hasUnseenEngine = (typed: TypedProject, isConfigured: boolean): boolean =>
  typed.hasViews || (!isConfigured && typed.evaluator.code.callsOf('createEngine').length > 0);

export function withOptionsInCode(
  options: EngineOptions,
  typed: TypedProject,
  isConfigured: boolean,
): EngineOptions {
  if (!hasUnseenEngine(typed, isConfigured)) return options;
  const partials = typed.hasViews ? partialsFolders(options, typed.evaluator.code) : [];
  return {
    ...options,
    views: [options.views ?? [], partials].flat(),
    helpers: { ...standIns(typed.helpers, ''), ...options.helpers },
    components: isConfigured ? options.components : standIns(typed.components, {}),
  };
}
