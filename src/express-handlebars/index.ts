import { ExpressHandlebars } from './express-handlebars.js';
import type { ConfigOptions, ViewEngine } from './types.js';

export type { ConfigOptions, RenderOptions, RenderViewOptions } from './types.js';
export { ExpressHandlebars };

/**
 * An instance, for apps that call its methods too.
 *
 * @example
 * const hbs = create({ extname: '.hbs' });
 * app.engine('.hbs', hbs.engine);
 */
export function create(config: ConfigOptions = {}): ExpressHandlebars {
  return new ExpressHandlebars(config);
}

/**
 * An Express view engine that takes the options of express-handlebars, and gives its bytes.
 *
 * @example
 * import { engine } from 'renderables/express-handlebars'; // was: from 'express-handlebars'
 * app.engine('handlebars', engine());
 */
export function engine(config: ConfigOptions = {}): ViewEngine {
  return create(config).engine;
}

/** The module itself is `engine`, as it was until express-handlebars 6. */
const callable = Object.assign((config?: ConfigOptions): ViewEngine => engine(config), {
  create,
  engine,
  ExpressHandlebars,
});

export default callable;

/** @internal What `require` gives. It is left out of the types, which TypeScript before 5.6 could not read. */
export { callable as 'module.exports' };
