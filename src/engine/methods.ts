import { resultOf } from '../compose/collect.js';
import { FragmentFinder } from '../compose/fragments.js';
import { renderPage } from '../compose/page.js';
import { after, compose } from '../compose/pipeline.js';
import type { Fragment } from '../compose/types.js';
import type { Engine } from '../engine.js';
import { RenderError } from '../errors.js';
import { streamPage } from './stream.js';
import type { Workspace } from './workspace.js';
import { write } from './write.js';

const workspaces = new WeakMap<Engine, Workspace>();

/** How the package's other entry points reach an engine's insides. */
export function workspaceOf(engine: Engine): Workspace {
  const workspace = workspaces.get(engine);
  if (workspace) return workspace;
  throw new RenderError('INVALID_OPTION', 'Pass an engine that `createEngine` made.');
}

export function engineOn(workspace: Workspace): Engine {
  const engine: Engine = {
    render: (source, options = {}) =>
      workspace.run(source, options, (root) =>
        renderPage(root, workspace.layoutFor(source, options)),
      ),

    async renderTo(writable, source, options = {}) {
      await write(writable, await engine.render(source, options), options.signal);
    },

    stream: (source, options = {}) => streamPage(workspace, source, options),

    renderPartial: (source, options = {}) =>
      workspace.run(source, options, (root) => renderPage(root, false)),

    renderFragment: (source, options = {}) =>
      workspace.run(source, options, async (root) => {
        const finder = new FragmentFinder(root, workspace.layoutFor(source, options));
        const [rendered] = await finder.render([
          options.id === undefined ? root : await finder.get(options.id),
        ]);
        return rendered?.fragment as Fragment;
      }),

    renderTemplate: (template, data, options = {}) =>
      workspace.run({ template, data }, options, (root) => renderPage(root, options.layout)),

    compose: (source, options = {}) =>
      workspace.run(source, options, (root) => after(compose(root), () => resultOf(root))),

    hasTemplate(name) {
      try {
        return workspace.library.has(name);
      } catch (error) {
        if (error instanceof RenderError) return error.code !== 'INVALID_NAME';
        throw error;
      }
    },

    async preload() {
      const { library } = workspace;
      for (const name of library.names()) library.unit(name, library.start);
    },

    invalidate: (tag) => workspace.cache.invalidate(tag),

    close: () => workspace.close(),
  };
  workspaces.set(engine, workspace);
  return engine;
}
