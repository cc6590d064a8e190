import { type AssetFiles, Catalog } from '../assets/catalog.js';
import { RenderError, suggest } from '../errors.js';
import type { Build, BuiltAsset, BuiltTemplate } from '../runtime/build.js';
import { onlyDefinitions } from '../runtime/calls.js';
import type { CodeSource } from '../runtime/library.js';
import { inWords } from '../runtime/place-summary.js';
import { fromBase64, toUtf8 } from '../support/bytes.js';
import { isSafeName, unsafeName } from '../support/safe-names.js';
import { libraryOver } from './libraries.js';
import { type EngineOptions, settingsOf } from './options.js';
import type { Sources } from './types.js';

export const BUILD_AGAIN = 'Run `renderables build` again.';

function builtCode(all: readonly BuiltTemplate[]): CodeSource {
  const templates = new Map(
    all.flatMap((one) => [one.name, ...(one.aliases ?? [])].map((name) => [name, one])),
  );
  function has(name: string): boolean {
    if (templates.has(name) || isSafeName(name)) return templates.has(name);
    throw unsafeName(name, 'a template');
  }
  function template(name: string): BuiltTemplate {
    if (has(name)) return templates.get(name) as BuiltTemplate;
    const near = onlyDefinitions(name, templates.keys()) ?? suggest(name, templates.keys(), '');
    const reason = `There is no template "${name}" in the build. ${near && `${near} `}If it is new, run \`renderables build\` again.`;
    throw new RenderError('TEMPLATE_NOT_FOUND', reason);
  }
  return {
    has,
    names: () => templates.keys(),
    template,
    code({ template: name, block }, { key, descriptions }) {
      const found = template(name).code.find((one) => one[0] === block && one[1] === key);
      if (found) return found[2];
      throw new RenderError(
        'UNKNOWN_PLACE',
        `The build has no code for "${name}" this deep in other templates, ${inWords(descriptions)}. ` +
          `Add it to \`build.nested\` in the configuration, or nest it less deeply. ${BUILD_AGAIN}`,
      );
    },
    // Whatever was broken has stopped the build.
    reachable: () => [],
  };
}

function builtFiles(all: readonly BuiltAsset[]): AssetFiles {
  const files = new Map(all.map((file) => [file.name, file]));
  return {
    hashOf: (name) => files.get(name)?.hash,
    async read(name) {
      const { text, base64 } = files.get(name) ?? {};
      if (text !== undefined) return toUtf8(text);
      return base64 === undefined ? undefined : fromBase64(base64);
    },
    names: () => [...files.keys()],
    advice: () => `The build does not list it. ${BUILD_AGAIN}`,
  };
}

/** Templates and assets that were compiled and hashed ahead of time. */
export function builtSources(
  { templates, assets, client }: Build,
  options: EngineOptions,
): Sources {
  const files = assets && builtFiles(assets.files);
  const catalog = new Catalog(files, () => client, options.assets?.url ?? assets?.url);
  const link = () => libraryOver(builtCode(templates), settingsOf(options));
  let library = link();
  return {
    library: () => library(),
    catalog: () => catalog,
    forget() {
      library = link();
    },
  };
}
