import type { Renderable } from '../types.js';
import type { Node } from './node.js';

/** A template whose context is text, a number or a boolean, which a node's data cannot be. */
class PlainValue {
  constructor(
    readonly template: string,
    readonly value: unknown,
  ) {}
}

/** The Renderable for a template and any context. */
export const templateWith = (template: string, data: unknown): Renderable =>
  data === undefined || typeof data === 'object' || typeof data === 'function'
    ? { template, data: data as object }
    : new PlainValue(template, data);

/** What a node's template sees as `this` and `@root`. */
export const contextOf = ({ source, data }: Node): unknown =>
  source instanceof PlainValue ? source.value : data;
