import { setImmediate } from 'node:timers/promises';
import { RenderError, suggest } from '../errors.js';
import { isKnownToLack } from './cache/with-cache.js';
import { Collection, repeatedId } from './collect.js';
import { standIn } from './guards/stand-in.js';
import { timed } from './guards/timeout.js';
import { load, loadData, setChildren } from './load.js';
import type { Node } from './node.js';
import { useLayout } from './page.js';
import { compose, type Pending } from './pipeline.js';
import { print } from './print.js';
import type { Scope } from './scope.js';
import type { Fragment, Layout } from './types.js';

/** How many `children` functions are tried at once. */
const BATCH = 64;

const withinTimeout = (node: Node, scope: Scope, work: (scope: Scope) => Pending): Pending =>
  node.source.timeout ? timed(node, scope, work) : work(scope);

/** Runs the loaders of a node's ancestors from the top, since access checks live there, and then `step`. */
async function descend(target: Node, start: Scope, step: (node: Node) => Pending): Promise<Node> {
  const { lineage } = target;
  let reached = target;
  const visit = (index: number, outer: Scope): Pending => {
    const node = lineage[index] as Node;
    if (node !== target) {
      return withinTimeout(node, outer, async (scope) => {
        await loadData(standIn(node, scope));
        await visit(index + 1, scope);
      });
    }
    reached = standIn(target, outer);
    return step(reached);
  };
  await visit(0, start);
  return reached;
}

const loadInTime = (node: Node): Pending =>
  withinTimeout(node, node.scope, (scope) => {
    node.scope = scope;
    return load(node);
  });

/** Finds nodes by `id`, calling a `children` function only when what is in plain sight is not enough. */
export class FragmentFinder {
  readonly #scope: Scope;
  readonly #found = new Map<string, Node[]>();
  /** Nodes whose children only a function can give. */
  readonly #closed: Node[] = [];
  readonly #opening = new Set<Promise<unknown>>();
  readonly #unseen: Node[];
  readonly #failures: RenderError[] = [];

  constructor(root: Node, layout: Layout | undefined) {
    root.render.loaded = new Map();
    this.#scope = root.scope;
    this.#unseen = [root, ...useLayout(root, layout)];
  }

  /** After a search that found nothing, the first failure of a branch that might have held the id. */
  get failure(): RenderError | undefined {
    return this.#failures[0];
  }

  #see(node: Node): void {
    const { id, children } = node.source;
    if (typeof id === 'string')
      this.#found.set(id, [...(this.#found.get(id)?.slice(0, 1) ?? []), node]);
    if (!Array.isArray(children)) {
      if (children) this.#closed.push(node);
      return;
    }
    setChildren(node, children);
    for (const child of node.children) this.#see(child);
  }

  async #open(node: Node, id: string, passed: Node[]): Promise<void> {
    try {
      if (await isKnownToLack(node, id)) passed.push(node);
      else
        for (const child of (await descend(node, this.#scope, loadInTime)).children)
          this.#see(child);
    } catch (error) {
      this.#failures.push(error as RenderError);
    }
  }

  async find(id: string): Promise<Node | undefined> {
    for (const node of this.#unseen.splice(0)) this.#see(node);
    const passed: Node[] = [];
    while (!this.#found.has(id) && this.#closed.length + this.#opening.size > 0) {
      // Newest first, so that a tree without end meets `maxDepth` before it fills the memory.
      const room = BATCH - this.#opening.size;
      for (const node of room > 0 ? this.#closed.splice(-room) : []) {
        const opening: Promise<unknown> = this.#open(node, id, passed).then(() =>
          this.#opening.delete(opening),
        );
        this.#opening.add(opening);
      }
      await Promise.race(this.#opening);
      const fatal = this.#failures.find(({ code }) =>
        ['MAX_DEPTH', 'CYCLE', 'ABORTED'].includes(code),
      );
      if (fatal) throw fatal;
    }
    // Slow branches are not waited for, but one that is about to answer may hold a twin.
    if (this.#opening.size > 0) await setImmediate();
    this.#closed.push(...passed);

    const [node, twin] = this.#found.get(id) ?? [];
    if (node && twin) throw repeatedId(id, node, twin);
    // A branch that failed is no matter if the node is elsewhere.
    if (node) for (const error of this.#failures.splice(0)) node.render.logger.error(error);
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

  /** Renders the nodes, and then aborts what is left of the search. */
  async render(targets: Node[]): Promise<{ node: Node; fragment: Fragment }[]> {
    const fragments = await this.fragmentsOf(targets);
    this.endSearch();
    return fragments;
  }

  fragmentsOf(targets: Node[]): Promise<{ node: Node; fragment: Fragment }[]> {
    return Promise.all(
      targets.map(async (target) => {
        const node = await descend(target, this.#scope, compose);
        const { scripts, styles, title, breadcrumbs } = new Collection().add(node);
        const html = print(node, node.library.start, true);
        return { node, fragment: { html, scripts, styles, title, breadcrumbs } };
      }),
    );
  }

  endSearch(): void {
    // Not at once, which would fail this render before it has given its result.
    const done = (): void =>
      this.#scope.abort(new RenderError('ABORTED', 'The fragment was found elsewhere.'));
    if (this.#opening.size > 0) setImmediate().then(done);
  }
}
