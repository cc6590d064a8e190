import { RenderError, withDetails } from '../../errors.js';
import type { Place } from '../../html/context/place.js';
import type { Library } from '../../runtime/library.js';
import type { Site } from '../../runtime/types.js';
import { siteOf, type Template } from '../parse/template.js';

/** Lines of JavaScript. */
export type Code = string[];

/** The only way by which a template's names and text reach generated code. */
export const quote = (text: string): string => JSON.stringify(text);

export const indent = (code: Code): Code => code.map((line) => `  ${line}`);

const MAX_TURNS = 12;

/** The state of one compilation: what the code refers to, and the place that it has reached. */
export class Generator {
  readonly constants = new Map<string, unknown>();
  readonly sites: Site[] = [{ line: 1, column: 1 }];
  readonly templates: Set<Template>;
  readonly slots: (readonly [string, Place])[] = [];
  /** The block whose branches last left the place in doubt. */
  #fork: hbs.AST.Node | undefined;
  isForkInTag = false;
  readonly #names = new Map<unknown, string>();
  #count = 0;

  constructor(
    readonly library: Library,
    readonly template: Template,
    public place: Place,
  ) {
    this.templates = new Set([template]);
  }

  variable(stem: string): string {
    return `${stem}${++this.#count}`;
  }

  /** The name under which generated code sees a value. `stem` is never a template's text. */
  constant(stem: string, value: unknown): string {
    let name = this.#names.get(value);
    if (name === undefined) {
      name = this.constants.has(stem) ? this.variable(`${stem}_`) : stem;
      this.#names.set(value, name);
      this.constants.set(name, value);
    }
    return name;
  }

  /** A call to one of the runtime's functions. */
  call(fn: (...args: never[]) => unknown, ...args: (string | number | boolean)[]): string {
    return `${this.constant(fn.name || 'runtime', fn)}(${args.join(', ')})`;
  }

  /** A statement that makes errors point at a node. */
  at(node: hbs.AST.Node): string {
    return `at = ${this.sites.push(siteOf(node)) - 1};`;
  }

  error(code: RenderError['code'], reason: string, node: hbs.AST.Node): RenderError {
    return this.locate(new RenderError(code, reason), node);
  }

  locate(error: RenderError, node: hbs.AST.Node): RenderError {
    return withDetails(error, { file: this.template.file, ...siteOf(node) });
  }

  /** Carries on from any of the places where a block's branches end. */
  join(block: hbs.AST.Node, first: Place, second: Place): void {
    this.place = first.union(second);
    const doubts = Math.max(first.descriptions.length, second.descriptions.length);
    if (this.place.descriptions.length <= doubts) return;
    this.#fork = block;
    this.isForkInTag = this.place.isInTag;
  }

  /** Generates code that may run many times, until its end adds nothing to where it can start. */
  repeat<T>(block: hbs.AST.Node, generate: () => T): T {
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      const start = this.place;
      const code = generate();
      const end = this.place;
      if (start.union(end).key === start.key) return code;
      this.join(block, start, end);
    }
    throw this.error(
      'UNKNOWN_PLACE',
      'Each turn of this block leaves another bracket or tag open. Close in it what it opens.',
      block,
    );
  }

  /** The error for a value whose place depends on which branch ran. */
  ambiguity(value: hbs.AST.Node): RenderError {
    return this.error(
      'UNKNOWN_PLACE',
      `After this block the page may be ${this.place.description}, so the value on line ` +
        `${value.loc.start.line} cannot be escaped. Make every branch close the tags and quotes ` +
        'that it opens, or move the value into the branches.',
      this.#fork ?? value,
    );
  }

  get forkSite(): Site | undefined {
    return this.#fork && siteOf(this.#fork);
  }
}
