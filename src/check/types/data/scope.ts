import type { Write } from '../code/code.js';
import { contains, type Node } from '../code/syntax.js';
import type { Value } from './value.js';

/** One call of a function, or one instance of a class. Outside any, a parameter is whatever it is ever given. */
export class Scope {
  readonly known = new Map<Node, Value>();

  constructor(
    readonly owner?: Node,
    readonly outer?: Scope,
    readonly args?: readonly Value[],
    readonly self?: Value,
    /** The functions that were called to get here. */
    readonly trail: readonly Node[] = [],
  ) {}

  get top(): Scope {
    return this.outer?.top ?? this;
  }

  /** The innermost scope that a node lies in. */
  around(node: Node): Scope {
    return !this.owner || contains(this.owner, node) ? this : (this.outer as Scope).around(node);
  }
}

export interface Evaluation {
  value(node: Node, scope: Scope): Value;
  /** A list's items, or a call's arguments, with any spread. */
  itemsOf(nodes: readonly Node[], scope: Scope): Value;
  argumentsOf(call: Node, scope: Scope): Value[];
  functionOf(node: Node, scope: Scope): Value;
  changeOf(write: Write, scope: Scope, skipped?: number): Value;
}
