import { RenderError, suggest } from '../errors.js';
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

/** Runs the loaders of a node's ancestors from the top, since access checks live there, and then `step`. */
async function descend(target: Node, step: (node: Node) => Pending, limits: Node[]): Promise<Node> {
  let node = target;
  const walk = async (scope: Scope): Promise<void> => {
    for (const ancestor of target.lineage.slice(0, -1)) await loadData(standIn(ancestor, scope));
    node = standIn(target, scope);
    await step(node);
  };
  const { scope } = target.lineage[0]?.extras?.standsFor ?? (target.lineage[0] as Node);
  const [tightest] = limits
    .filter(({ source }) => source.timeout)
    .sort((a, b) => Number(a.source.timeout) - Number(b.source.timeout));
  await (tightest ? timed(tightest, scope, walk) : walk(scope));
  return node;
}

/** Finds nodes by `id`, calling a `children` function only when what is in plain sight is not enough. */
export class FragmentFinder {
  readonly #found = new Map<string, Node[]>();
  /** Nodes whose children only a function can give. */
  readonly #closed: Node[] = [];
  readonly #unseen: Node[];
  readonly #failures: unknown[] = [];

  constructor(root: Node, layout: Layout | undefined) {
    root.render.loaded = new Map();
    this.#unseen = [root, ...useLayout(root, layout)];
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

  /** Newest first, so that a tree without end meets `maxDepth` before it fills the memory. */
  async #openSome(): Promise<void> {
    const opening = this.#closed.splice(-BATCH).map((node) => descend(node, load, node.lineage));
    for (const result of await Promise.allSettled(opening)) {
      if (result.status === 'fulfilled')
        for (const child of result.value.children) this.#see(child);
      else if (['MAX_DEPTH', 'CYCLE', 'ABORTED'].includes(result.reason?.code)) throw result.reason;
      else this.#failures.push(result.reason);
    }
  }

  async find(id: string): Promise<Node | undefined> {
    for (const node of this.#unseen.splice(0)) this.#see(node);
    while (!this.#found.has(id) && this.#closed.length > 0) await this.#openSome();
    const [node, twin] = this.#found.get(id) ?? [];
    if (node && twin) throw repeatedId(id, node, twin);
    // A branch that failed is no matter if the node is elsewhere.
    if (node) for (const error of this.#failures.splice(0)) node.render.logger.error(error);
    return node;
  }

  async get(id: string): Promise<Node> {
    const node = await this.find(id);
    if (node) return node;
    if (this.#failures.length > 0) throw this.#failures[0];
    const fix = suggest(String(id), this.#found.keys(), 'Give the renderable that `id`.');
    throw new RenderError('FRAGMENT_NOT_FOUND', `No node has the id "${id}". ${fix}`);
  }

  async render(target: Node): Promise<Fragment> {
    const node = await descend(target, compose, target.lineage.slice(0, -1));
    const { scripts, styles, title, breadcrumbs } = new Collection().add(node);
    return { html: print(node, node.library.start, true), scripts, styles, title, breadcrumbs };
  }
}
