import { RenderError } from '../../errors.js';
import type { TurboMarkup } from '../../html/turbo-markup.js';
import type { Site, TemplateInfo } from '../../runtime/types.js';
import { digest } from '../../support/digest.js';
import { checkNesting, explain, parse } from './syntax.js';
import { readTemplateTurbo } from './turbo.js';

export const siteOf = ({ loc }: hbs.AST.Node): Site => ({
  line: loc.start.line,
  column: loc.start.column + 1,
});

function parsed(source: string, file: string): hbs.AST.Program {
  checkNesting(source, file);
  try {
    // The parser would also take a ready-made syntax tree, which must never become code.
    return parse(String(source));
  } catch (cause) {
    const { reason, ...site } = explain(cause, source);
    throw new RenderError('SYNTAX', reason, { file, ...site, cause });
  }
}

export class Template implements TemplateInfo {
  readonly program: hbs.AST.Program;
  readonly isAttributes: boolean | undefined = undefined;
  /** A `.htm` file without a directive, which may not be meant as a template. */
  readonly isPlain: boolean = false;
  #hash: string | undefined;
  #turbo: TurboMarkup | undefined;
  #lines: string[] | undefined;

  constructor(
    readonly name: string,
    readonly source: string,
    /** What errors call it. */
    readonly file: string,
    lowered?: hbs.AST.Program,
  ) {
    this.program = lowered ?? parsed(source, file);
  }

  get hash(): string {
    this.#hash ??= digest(this.source).slice(0, 16);
    return this.#hash;
  }

  get turbo(): TurboMarkup | undefined {
    if (this.source.includes('turbo-')) this.#turbo ??= readTemplateTurbo(this.program);
    return this.#turbo;
  }

  /** The tag that starts at a site, for messages. */
  excerpt({ line, column }: Site): string {
    this.#lines ??= this.source.split(/\r\n?|\n/);
    const rest = this.#lines[line - 1]?.slice(column - 1) ?? '';
    return /^.{0,80}?\}\}+/.exec(rest)?.[0] ?? rest.slice(0, 80);
  }
}
