import { type NamedFragment, OpenPage } from '../compose/open-page.js';
import { renderPage } from '../compose/page.js';
import { compose } from '../compose/pipeline.js';
import { resultOf } from '../compose/stages/collect.js';
import { after } from '../compose/stages/load.js';
import { templateWith } from '../compose/state/plain-value.js';
import type { Fragment, RenderResult } from '../compose/types.js';
import { RenderError } from '../errors.js';
import type { EngineOptions } from './options.js';
import { Runner, type Work } from './run.js';
import { byteStream } from './stream.js';
import type { FullEngine, RunOptions, Sources } from './types.js';
import { write } from './write.js';

const NONE: RunOptions = {};

const swappedPage: Work<string> = (render, root, layout) => renderPage(render, root, layout, true);
const barePage: Work<string> = (render, root) => renderPage(render, root, false);
const composed: Work<RenderResult> = (render, root) =>
  after(compose(render, root), () => resultOf(render.catalog, root));

export function engineOver(sources: Sources, engineOptions: EngineOptions): FullEngine {
  const runner = new Runner(sources, engineOptions);
  const engine: FullEngine = {
    options: engineOptions,

    catalog: () => sources.catalog(),

    render: (source, options = NONE) =>
      runner.run(source, options, options.isSwapped ? swappedPage : renderPage),

    async renderTo(writable, source, options = NONE) {
      await write(writable, await engine.render(source, options), options.signal);
    },

    stream: (source, options = NONE) => byteStream(runner, source, options),

    renderPartial: (source, options = NONE) => runner.run(source, options, barePage),

    renderFragment: (source, options = {}) =>
      engine.open(source, options, async (page): Promise<Fragment> => {
        const { id, ...fragment } = (await page.fragments([options.id]))[0] as NamedFragment;
        return fragment;
      }),

    renderTemplate: (template, data, options = NONE) =>
      runner.run(templateWith(template, data), options, options.layout ? renderPage : barePage),

    compose: (source, options = NONE) => runner.run(source, options, composed),

    open: (source, options, use) =>
      runner.run(source, options, async (render, root, layout) => {
        const page = new OpenPage(render, root, layout);
        const result = await use(page);
        page.close();
        return result;
      }),

    hasTemplate(name) {
      try {
        return sources.library().has(name);
      } catch (error) {
        if (error instanceof RenderError) return error.code !== 'INVALID_NAME';
        throw error;
      }
    },

    async preload() {
      sources.library().preload();
    },

    invalidate: (tag) => runner.cache.invalidate(tag),

    close() {
      sources.forget();
      return runner.cache.close();
    },
  };
  return engine;
}
