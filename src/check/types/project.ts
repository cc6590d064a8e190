import type { EngineOptions } from '../../engine/options.js';
import { Code } from './code/code.js';
import type { Program } from './code/typescript.js';
import { Aggregation } from './data/aggregate.js';
import { Evaluator } from './data/evaluator.js';
import { localsOf } from './data/locals.js';
import { Registry } from './data/registry.js';
import { type Site, Sites } from './data/sites.js';
import type { Value } from './data/value.js';

/** What a program gives to its templates. It knows nothing of the templates themselves. */
export class TypedProject {
  readonly evaluator: Evaluator;
  readonly locals: Value;
  readonly sites: readonly Site[];
  readonly aggregation: Aggregation;
  readonly helpers: Registry;
  readonly components: Registry;
  /** Whether it calls `res.render`, and so has its helpers and partials from a view engine. */
  readonly hasViews: boolean;

  constructor(program: Program, options: EngineOptions) {
    const evaluator = new Evaluator(new Code(program));
    const { variable, ofExpress } = localsOf(evaluator, Object.keys(options.locals ?? {}));
    const layouts = [options.layout].flat().filter((layout) => typeof layout === 'string');
    this.evaluator = evaluator;
    this.locals = variable;
    this.aggregation = new Aggregation(evaluator, variable);
    this.components = new Registry(evaluator, 'components');
    this.sites = new Sites(evaluator, this.aggregation, ofExpress, layouts).all;
    this.helpers = new Registry(evaluator, 'helpers', 'registerHelper');
    this.hasViews = this.sites.some(({ kind }) => kind === 'view');
  }
}
