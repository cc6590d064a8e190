import { kindOf, RenderError } from '../errors.js';
import type { Build } from '../runtime/build.js';
import { digest } from '../support/digest.js';
import { BUILD_AGAIN, builtSources } from './built-sources.js';
import type { Engine } from './engine.js';
import { engineOver } from './methods.js';
import { checkOptions, type EngineOptions, settingsOf } from './options.js';

/** The default export of the module that `renderables build` writes. */
export interface CompiledViews {
  /** Of the package that built it. No other version reads it. */
  readonly version: string;
}

/**
 * `views` and `assets.dirs` are not read, so that the configuration and the app can share their options.
 * `escaping`, `strict`, `maxDepth` and `assets.url` default to those of the build.
 */
export interface BuiltEngineOptions extends Omit<EngineOptions, 'assets'> {
  compiled: CompiledViews;
  assets?: Partial<NonNullable<EngineOptions['assets']>>;
}

const mismatch = (problem: string): RenderError =>
  new RenderError('INVALID_OPTION', `The build ${problem}. ${BUILD_AGAIN}`);

function expectBuild(compiled: unknown): Build {
  const { version, templates } = Object(compiled) as Partial<Build>;
  if (typeof version === 'string' && version !== CODE_VERSION)
    throw mismatch(`was made by renderables ${version}, and this is ${CODE_VERSION}`);
  if (version !== undefined && Array.isArray(templates)) return compiled as Build;
  throw new RenderError(
    'INVALID_OPTION',
    `\`compiled\` must be the default export of the module that \`renderables build\` writes; it was given ${kindOf(compiled)}.`,
  );
}

/** Generated code depends on these, and would quietly print something else if they differed. */
function expectSameOptions(
  { settings: built, templates, assets }: Build,
  options: EngineOptions,
): void {
  const given = settingsOf(options);
  for (const name of ['escaping', 'strict', 'maxDepth'] as const) {
    if (given[name] !== built[name])
      throw mismatch(
        `was made with \`${name}: ${built[name]}\`, and the engine is given ${given[name]}`,
      );
  }
  const fix = "Give it the same `helpers` as the configuration's engine";
  const added = [...given.helpers.keys()].find((name) => !built.helpers.includes(name));
  if (added !== undefined)
    throw mismatch(`was made without the helper "${added}", which the engine has. ${fix}`);
  const missing = built.helpers.find((name) => !given.helpers.has(name));
  if (missing !== undefined)
    throw mismatch(`was made with the helper "${missing}", which the engine lacks. ${fix}`);
  if (options.assets && !assets) throw mismatch('was made without `assets`, which the engine has');

  for (const [name, source] of Object.entries(options.templates ?? {})) {
    // Its templates have other names, and each a hash of its own.
    if (templates.some(({ file, isAttributes }) => isAttributes && file === name)) continue;
    const found = templates.find((template) => template.name === name);
    // A file of the same name comes first, and then the text in memory is never used.
    if (!found || (found.file === name && !digest(source).startsWith(found.hash)))
      throw mismatch(`does not hold the template "${name}" as \`templates\` gives it`);
  }
}

/**
 * Makes an engine from a build. It reads no file, compiles nothing, and needs nothing of Node's.
 *
 * @example
 * import compiled from './views.js'; // renderables build --out views.js
 * const engine = createEngine({ compiled, helpers });
 */
export function createEngine(given: BuiltEngineOptions): Engine {
  const { compiled, assets, ...rest } = given ?? {};
  const build = expectBuild(compiled);
  const options: EngineOptions = {
    ...rest,
    escaping: rest.escaping ?? build.settings.escaping,
    strict: rest.strict ?? build.settings.strict,
    maxDepth: rest.maxDepth ?? build.settings.maxDepth,
    assets: typeof assets === 'object' ? { dirs: [], ...assets } : assets,
  };
  checkOptions(options);
  expectSameOptions(build, options);
  return engineOver(builtSources(build, options), options);
}
