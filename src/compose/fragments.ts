import { RenderError, suggest } from '../errors.js';
import { nextTurn } from '../support/promises.js';
import { isKnownToLack } from './guards/cache.js';
import { timed } from './guards/timeout.js';
import { compose } from './pipeline.js';
import { Collection } from './stages/collect.js';
import { load, loadData, type Pending, type Step } from './stages/load.js';
import { print } from './stages/print.js';
import { readChildren, standIn } from './stages/read.js';
import { repeatedId } from './state/faults.js';
import { lineageOf, type Node } from './state/node.js';
import type { Render } from './state/render.js';
import type { Scope } from './state/scope.js';
import { batchAt } from './state/throttle.js';
import type { Fragment } from './types.js';

const withinTimeout = (node: Node, scope: Scope, work: (scope: Scope) => Pending): Pending =>
  node.guards?.timeout ? timed(node, scope, work) : work(scope);

/** Runs the loaders of a node's ancestors from the top, since access checks live there, and then `step`. */
async function descend(render: Render, target: Node, step: Step): Promise<Node> {
  const lineage = lineageOf(target);
  let reached = target;
  const visit = (index: number, outer: Scope): Pending => {
    const node = lineage[index] as Node;
    if (node !== target) {
      return withinTimeout(node, outer, async (scope) => {
        await loadData(render, standIn(node, scope));
        await visit(index + 1, scope);
      });
    }
    reached = standIn(target, outer);
    return step(render, reached);
  };
  await visit(0, render.scope);
  return reached;
}

function leaveUnread(render: Render, node: Node): undefined {
  for (const child of node.children) render.unread.add(child.source);
}

const loadInTime: Step = (render, node) =>
  withinTimeout(node, node.scope, (scope) => {
    node.scope = scope;
    return load(render, node, leaveUnread) ?? leaveUnread(render, node);
  });

/** A node's subtree as it is in the page, and the node that was composed for it. */
export async function renderFragment(render: Render, target: Node): Promise<[Fragment, Node]> {
  const node = await descend(render, target, compose);
  const html = print(render, node, render.library.start, true);
  const { scripts, styles, title, breadcrumbs } = new Collection(render.catalog).add(node);
  return [{ html, scripts, styles, title, breadcrumbs }, node];
}

/** Finds nodes by `id`, calling a `children` function only when what is in plain sight is not enough. */
export class FragmentFinder {
  readonly #render: Render;
  readonly #found = new Map<string, Node[]>();
  /** Nodes whose children only a function can give. */
  readonly #closed: Node[] = [];
  readonly #opening = new Set<Promise<unknown>>();
  readonly #unseen: Node[];
  readonly #failures: RenderError[] = [];

  constructor(render: Render, trees: Node[]) {
    render.loaded = new Map();
    for (const { source } of trees) render.unread.add(source);
    this.#render = render;
    this.#unseen = trees;
  }

  /** After a search that found nothing, the first failure of a branch that might have held the id. */
  get failure(): RenderError | undefined {
    return this.#failures[0];
  }

  #see(node: Node): void {
    const { id } = node;
    if (typeof id === 'string')
      this.#found.set(id, [...(this.#found.get(id)?.slice(0, 1) ?? []), node]);
    const { children } = node.source;
    if (!Array.isArray(children)) {
      if (children) this.#closed.push(node);
      return;
    }
    readChildren(this.#render, node, children);
    for (const child of node.children) this.#see(child);
  }

  async #open(node: Node, id: string, passed: Node[]): Promise<void> {
    const render = this.#render;
    try {
      if (await isKnownToLack(render, node, id)) passed.push(node);
      else for (const child of (await descend(render, node, loadInTime)).children) this.#see(child);
    } catch (error) {
      this.#failures.push(error as RenderError);
    }
  }

  async find(id: string): Promise<Node | undefined> {
    for (const node of this.#unseen.splice(0)) this.#see(node);
    const passed: Node[] = [];
    let checked = 0;
    while (!this.#found.has(id) && this.#closed.length + this.#opening.size > 0) {
      // Newest first, so that a tree without end meets `maxDepth` before it fills the memory.
      const room = batchAt(this.#closed.at(-1)?.depth ?? 0) - this.#opening.size;
      for (const node of room > 0 ? this.#closed.splice(-room) : []) {
        const opening: Promise<unknown> = this.#open(node, id, passed).then(() =>
          this.#opening.delete(opening),
        );
        this.#opening.add(opening);
      }
      await Promise.race(this.#opening);
      this.#render.scope.throwIfAborted();
      for (; checked < this.#failures.length; checked++) {
        const failure = this.#failures[checked] as RenderError;
        if (['MAX_DEPTH', 'CYCLE', 'ABORTED'].includes(failure.code)) throw failure;
      }
    }
    // Slow branches are not waited for, but one that is about to answer may hold a twin.
    if (this.#opening.size > 0) await nextTurn();
    for (const node of passed) this.#closed.push(node);

    const [node, twin] = this.#found.get(id) ?? [];
    if (node && twin) throw repeatedId(id, node, twin);
    // A branch that failed is no matter if the node is elsewhere.
    if (node)
      for (const error of this.#failures.splice(0)) this.#render.settings.logger.error(error);
    return node;
  }

  async get(id: string): Promise<Node> {
    const node = await this.find(id);
    if (node) return node;
    const fix = suggest(String(id), this.#found.keys(), 'Give the renderable that `id`.');
    throw (
      this.failure ?? new RenderError('FRAGMENT_NOT_FOUND', `No node has the id "${id}". ${fix}`)
    );
  }

  /** Aborts what is left of the search. Not at once, which would fail the render before it gives its result. */
  end(): void {
    const reason = (): RenderError =>
      new RenderError('ABORTED', 'The fragment was found elsewhere.');
    if (this.#opening.size > 0) nextTurn().then(() => this.#render.scope.abort(reason()));
  }
}
