import { resultOf } from './compose/collect.js';
import type { Node } from './compose/node.js';
import { collectPage, layoutsOf, printPage } from './compose/page.js';
import { compose, composeAll, type Pending } from './compose/pipeline.js';
import type { Layout, Renderable, RenderOptions, RenderResult } from './compose/types.js';
import type { EngineOptions } from './engine/options.js';
import { Workspace } from './engine/workspace.js';
import { type Writable, write } from './engine/write.js';
import { RenderError } from './errors.js';

export interface Engine {
  /** The document, in its layout. */
  render(root: Renderable, options?: RenderOptions): Promise<string>;
  /** Writes the document to a Node stream, with backpressure, and leaves the stream open. */
  renderTo(writable: Writable, root: Renderable, options?: RenderOptions): Promise<void>;
  /** The root's HTML, without a layout. */
  renderPartial(root: Renderable, options?: RenderOptions): Promise<string>;
  /** One template with plain data. It has a layout only if `options` names one. */
  renderTemplate(name: string, data?: object, options?: RenderOptions): Promise<string>;
  /** Loads and merges a tree, without rendering any but its immediate nodes. */
  compose(root: Renderable, options?: RenderOptions): Promise<RenderResult>;
  hasTemplate(name: string): boolean;
  /** Reads and compiles every template now, and rejects if one is broken. */
  preload(): Promise<void>;
  /** Lets go of what the engine holds. It can still be used, and then loads it again. */
  close(): Promise<void>;
}

const after = <T>(pending: Pending, next: () => T): T | Promise<T> =>
  pending ? pending.then(next) : next();

function page(root: Node, layout: Layout | undefined): string | Promise<string> {
  const layouts = layoutsOf(root, layout);
  return after(composeAll([root, ...layouts]), () =>
    printPage(root, layouts, collectPage(root, layouts)),
  );
}

/**
 * Makes an engine. Keep one for the life of the process: it holds the compiled templates.
 *
 * @example
 * const engine = createEngine({ views: 'views', layout: 'layouts/main' });
 * const html = await engine.render({ template: 'home', data: { user } });
 */
export function createEngine(engineOptions: EngineOptions = {}): Engine {
  const workspace = new Workspace({ ...engineOptions });
  const layoutFor = (root: Node, options: RenderOptions): Layout | undefined =>
    options.layout ?? root.source.layout ?? workspace.options.layout;

  const engine: Engine = {
    render: (source, options = {}) =>
      workspace.run(source, options, (root) => page(root, layoutFor(root, options))),

    async renderTo(writable, source, options = {}) {
      await write(writable, await engine.render(source, options), options.signal);
    },

    renderPartial: (source, options = {}) =>
      workspace.run(source, options, (root) => page(root, false)),

    renderTemplate: (template, data, options = {}) =>
      workspace.run({ template, data }, options, (root) => page(root, options.layout)),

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

    async close() {
      workspace.forget();
    },
  };
  return engine;
}
