import { Bodies } from '../../compiler/analyze/bodies.js';
import { Template } from '../../compiler/parse/template.js';
import { RenderError, withDetails } from '../../errors.js';
import type { Site } from '../../runtime/types.js';
import { foreignOption, isOrdinary } from './handlebars.js';
import { outlineOf } from './outline.js';
import type { Environment, TemplateFunction } from './types.js';

/** What our compiler needs of a template. */
export interface Parsed {
  readonly source: Source;
  readonly bodies: Bodies;
  readonly names: readonly string[];
}

/** A template's text. As in Handlebars, a fault in it shows only when it is first run. */
export class Source {
  file: string | undefined;
  #prepared: Parsed | TemplateFunction | undefined;

  /** `lead` is the space that was cut from before `text`. */
  constructor(
    readonly text: string,
    readonly environment: Environment,
    readonly lead = '',
  ) {}

  /** Its syntax tree, or Handlebars' function if it is not for our compiler. */
  get prepared(): Parsed | TemplateFunction {
    this.#prepared ??= this.#prepare();
    return this.#prepared;
  }

  #prepare(): Parsed | TemplateFunction {
    const { handlebars, compilerOptions, escaping } = this.environment;
    const handOver = () => handlebars.compile(this.text, compilerOptions) as TemplateFunction;
    const mayHandOver = escaping === 'html';
    if (mayHandOver && (foreignOption(compilerOptions, false) || !isOrdinary(handlebars, false)))
      return handOver();
    try {
      const template = new Template('template', this.text, this.file ?? 'a template');
      const { names, isForeign } = outlineOf(template.program);
      return mayHandOver && isForeign
        ? handOver()
        : { source: this, bodies: new Bodies(template), names };
    } catch (error) {
      if (mayHandOver && (error as RenderError).code === 'MAX_DEPTH') return handOver();
      throw this.relocate(error);
    }
  }

  /** Makes an error of the compiler's point into the file, rather than the trimmed text. */
  relocate(error: unknown): unknown {
    if (!(error instanceof RenderError)) return error;
    const { code, reason, cause, line = 1, column = 1 } = error;
    return this.locate(new RenderError(code, reason, { cause }), { line, column });
  }

  locate(error: RenderError, { line, column }: Site): RenderError {
    const lines = this.lead.replace('\uFEFF', '').split(/\r\n?|\n/);
    return withDetails(error, {
      file: this.file ?? 'a template',
      line: line + lines.length - 1,
      column: line === 1 ? column + (lines.at(-1) as string).length : column,
    });
  }
}
