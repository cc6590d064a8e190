import type Handlebars from 'handlebars';
import type { Compiled } from '../types.js';
import { behind, runTemplate } from './run.js';
import { Source } from './source.js';
import type { Environment, Mode, TemplateFunction } from './types.js';

const isSame = (a: object, b: object): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether a template that has been run is known to begin and end with something other than space. */
export function hasSolidEdges(template: Compiled): boolean {
  const source = behind.get(template);
  if (!(source instanceof Source) || typeof source.prepared === 'function') return false;
  const { body } = source.prepared.bodies.template.program;
  const [first, last] = [body[0], body.at(-1)] as (hbs.AST.ContentStatement | undefined)[];
  return !!first?.value?.charAt(0).trim() && !!last?.value?.slice(-1).trim();
}

/** Makes an instance's templates into functions that are called as Handlebars' are. */
export class TemplateFunctions {
  readonly #mode: Mode;
  readonly #latest = new Map<string, Compiled>();
  #environment: Environment | undefined;

  constructor(mode: Mode) {
    this.#mode = mode;
  }

  compile(text: string, handlebars: typeof Handlebars, options: CompileOptions): Compiled {
    const compilerOptions = { ...options };
    let environment = this.#environment;
    if (
      environment?.handlebars !== handlebars ||
      !isSame(environment.compilerOptions, compilerOptions)
    )
      environment = { ...this.#mode, handlebars, compilerOptions };
    this.#environment = environment;

    const lead = text.slice(0, text.length - text.trimStart().length);
    const source = new Source(text.trim(), environment, lead);
    const template: TemplateFunction = (context, call) => runTemplate(source, context, call);
    behind.set(template, source);
    return template as Compiled;
  }

  /** Tells a template its file. Without the view cache, one that has not changed keeps its code. */
  ofFile(file: string, template: Compiled): Compiled {
    const source = behind.get(template);
    const isContextual = this.#mode.escaping === 'contextual';
    if (!(source instanceof Source)) {
      if (isContextual) {
        this.#mode.warnOnce(
          '`_compileTemplate` does not return the function of the method that it overrides. ' +
            'What Handlebars itself compiles is not escaped by context.',
        );
      }
      return template;
    }
    source.file = file;
    // There a template's code also depends on where its partials end.
    if (isContextual) return template;
    const latest = this.#latest.get(file);
    const { text, lead, environment } = Object(latest && behind.get(latest)) as Source;
    if (text === source.text && lead === source.lead && environment === source.environment)
      return latest as Compiled;
    this.#latest.set(file, template);
    return template;
  }
}
