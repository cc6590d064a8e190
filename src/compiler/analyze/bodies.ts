import type { BodyId } from '../../runtime/types.js';
import type { Template } from '../parse/template.js';

/** What is compiled on its own: a whole template, or an inline partial, a partial block or a fill. */
export interface Body {
  readonly id: BodyId;
  readonly template: Template;
  readonly program: hbs.AST.Program;
  /** The block parameters that it can see. */
  readonly params: readonly string[];
}

/** Numbers the bodies of one template as they are met, from 0 for the whole. */
export class Bodies {
  readonly whole: Body;
  readonly #numbered: Body[] = [];
  readonly #byProgram = new Map<hbs.AST.Program, Body>();

  constructor(readonly template: Template) {
    this.whole = this.of(template.program, []);
  }

  of(program: hbs.AST.Program, params: readonly string[]): Body {
    let body = this.#byProgram.get(program);
    if (body === undefined) {
      const { template } = this;
      const id = { template: template.name, block: this.#numbered.length };
      body = { id, template, program, params: [...new Set(params)] };
      this.#numbered.push(body);
      this.#byProgram.set(program, body);
    }
    return body;
  }

  at(block: number): Body | undefined {
    return this.#numbered[block];
  }
}

/** Whether a part of a syntax tree holds a fill, or runs another template, which might. */
export function mayFill(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const { type, original } = node as hbs.AST.PathExpression;
  if (type === 'PathExpression') return /^(?:fill|render|component|g-slot)$/.test(original);
  return /^Partial/.test(type) || Object.values(node).some(mayFill);
}

/** Whether a part of a syntax tree has a path with `../`. */
export function climbs(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const { type, depth } = node as hbs.AST.PathExpression;
  return type === 'PathExpression' ? depth > 0 : Object.values(node).some(climbs);
}
