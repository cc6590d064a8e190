import type { Engine } from './engine/engine.js';
import { engineOverFiles } from './engine/files.js';
import type { EngineOptions } from './engine/options.js';

export * from './common.js';

// Here, so that users' type checks load none of the compiler's types.
/**
 * Makes an engine. Keep one for the life of the process: it holds the compiled templates.
 *
 * @example
 * const engine = createEngine({ views: 'views', layout: 'layouts/main' });
 * const html = await engine.render({ template: 'home', data: { user } });
 */
export function createEngine(options: EngineOptions = {}): Engine {
  return engineOverFiles({ ...options });
}
