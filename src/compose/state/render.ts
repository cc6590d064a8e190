import type { Catalog } from '../../assets/catalog.js';
import { RenderError } from '../../errors.js';
import type { Token } from '../../html/escape/token.js';
import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { Library, Variables } from '../../runtime/types.js';
import type { Cache } from '../cache/cache.js';
import type { Locals, Logger } from '../types.js';
import type { Head, Node } from './node.js';
import type { Scope } from './scope.js';
import { Slots, type SlotView } from './slots.js';
import { Throttle } from './throttle.js';
import { Unread } from './unread.js';

/** What an engine gives each of its renders, beside templates and assets. */
export interface Settings {
  readonly urlSchemes: readonly string[];
  /** It never throws. */
  readonly logger: Logger;
  readonly maxNodes: number;
  readonly maxOutput: number;
  /** The pipeline, which its own last stage starts anew for a component. */
  readonly compose: (render: Render, node: Node) => Promise<unknown> | undefined;
  /** Set in `dev`: told of the locals that a cached node read and its key did not. */
  readonly onUnkeyedLocals: ((path: string, locals: Locals) => void) | undefined;
}

/** Sends the parts of a streamed page that come after its shell. */
export interface LateParts {
  newRegion(): number;
  /** Notes the ids in the shell, which no late part may repeat. */
  useIds(ids: ReadonlyMap<string, Node> | undefined): void;
  /** Sends `content` into a node's region when it is ready. It never rejects. */
  send(node: Node, region: number, content: Promise<Node>): Promise<void>;
}

/** A layout that is being printed. Its slots, and those of its children, see the whole page's fills. */
export interface OpenLayout {
  readonly node: Node;
  /** The node whose data and children it reads: itself, or for a named layout the root. */
  readonly reads: Node;
  readonly variables: Variables;
  slotView: SlotView;
}

/** A template, partial or block runs this many times for each node that the render may have. */
const RUNS_PER_NODE = 16;

/** The state that the nodes of one render share. */
export class Render {
  /** Whose data is whose, below the nodes whose templates need to know. */
  owners: Map<unknown, Node> | undefined = undefined;
  hasIds = false;
  /** How many components its templates have called. */
  calls = 0;
  /** The page's layouts, inner first. */
  layouts: readonly Node[] = [];
  openLayout: OpenLayout | undefined = undefined;
  /** The page's title and breadcrumbs, once all its nodes have given theirs. */
  head: Head | undefined = undefined;
  /** While those are awaited: the nodes below a layout that have asked for them. */
  headReaders: Set<Node> | undefined = undefined;
  /** Made by the first slot or fill. */
  slots: Slots | undefined = undefined;
  late: LateParts | undefined = undefined;
  /** While fragments are searched for: what each loader gave, so that none runs twice. */
  loaded: Map<object, Map<string, unknown>> | undefined = undefined;
  readonly token: Token;
  nodesLeft: number;
  runsLeft: number;
  #throttle: Throttle | undefined;
  #unread: Unread | undefined;
  #slotPlaces: Map<string, PlaceSummary[]> | undefined;

  /** Without a `cache`, cached nodes are rendered like any other. */
  constructor(
    readonly scope: Scope,
    readonly library: Library,
    readonly catalog: Catalog,
    readonly cache: Cache | undefined,
    readonly settings: Settings,
  ) {
    this.token = { text: '', urlSchemes: settings.urlSchemes };
    this.nodesLeft = settings.maxNodes;
    this.runsLeft = settings.maxNodes * RUNS_PER_NODE;
  }

  get throttle(): Throttle {
    this.#throttle ??= new Throttle();
    return this.#throttle;
  }

  get unread(): Unread {
    this.#unread ??= new Unread();
    return this.#unread;
  }

  get isLarge(): boolean {
    return this.settings.maxNodes * RUNS_PER_NODE - this.runsLeft > 50_000;
  }

  useSlots(): Slots {
    const { start, maxDepth } = this.library;
    this.slots ??= new Slots((name) => this.slotPlaces(name), start, maxDepth);
    return this.slots;
  }

  /** Where the page's layouts print a slot, as far as their templates show. */
  slotPlaces(name: string): PlaceSummary[] {
    if (this.#slotPlaces === undefined) {
      const { library } = this;
      this.#slotPlaces = new Map();
      for (const { template } of this.layouts)
        for (const [slot, place] of library.tryCompiled(template ?? '', library.start)?.slots ?? [])
          if (!this.#slotPlaces.get(slot)?.push(place)) this.#slotPlaces.set(slot, [place]);
    }
    return this.#slotPlaces.get(name) ?? [];
  }

  /** Counts nodes, or work that is as costly, against `maxNodes`. */
  spend(nodes: number): void {
    this.nodesLeft -= nodes;
    if (this.nodesLeft >= 0) return;
    const { maxNodes } = this.settings;
    throw this.tooLarge(`has more than ${maxNodes} nodes, or too many that fail`, 'maxNodes');
  }

  /** Ends the whole render, so that no fallback can hide the error and carry on. */
  tooLarge(fault: string, option: 'maxNodes' | 'maxOutput'): RenderError {
    const reason = `The page ${fault}. End the recursion, or raise \`${option}\`.`;
    const error = new RenderError('MAX_DEPTH', reason);
    this.scope.abort(error);
    return error;
  }
}
