import { ignore } from '../../support/promises.js';
import { NOT_LOADED, type Node } from './node.js';

const MEMBERS = ['data', 'children', 'fallback', 'placeholder', 'layout'];

/**
 * Renderables that a render reads late or never. One may hold a promise, or be one, and Node ends the
 * process if that rejects with no handler. Its error still comes out if the render gets to it.
 */
export class Unread {
  readonly #seen = new Set<unknown>();
  #waiting: Node[] = [];

  /** Gives a handler to each promise in a Renderable or a list of them. It runs no getter. */
  add(value: unknown): void {
    const queue = [value];
    for (const item of queue) {
      if (typeof item !== 'object' || item === null || this.#seen.has(item)) continue;
      this.#seen.add(item);
      if (item instanceof Promise) item.then((result) => this.add(result), ignore).catch(ignore);
      else if (Array.isArray(item)) for (const member of item) queue.push(member);
      else
        for (const key of MEMBERS) {
          const member: unknown = Object.getOwnPropertyDescriptor(item, key)?.value;
          if (key !== 'data') queue.push(member);
          else if (member instanceof Promise) member.catch(ignore);
        }
    }
  }

  /** The same for a node that waits for its data. Most are spared, since that often comes at once. */
  addIfSlow(node: Node): void {
    if (this.#waiting.push(node) === 1) this.#sweep().catch(ignore);
  }

  /** Rejections count as unhandled only when no microtask is left, so this is soon enough. */
  async #sweep(): Promise<void> {
    for (let ticks = 0; ticks < 2; ticks++) await undefined;
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const node of waiting) if (node.data === NOT_LOADED) this.add(node.source);
  }
}
