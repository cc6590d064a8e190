import type { Catalog } from '../assets/catalog.js';
import type { Library } from '../runtime/library.js';
import type { Variables } from '../runtime/types.js';
import type { Cache } from './cache/cache.js';
import type { Outlet } from './guards/outlet.js';
import type { Node } from './node.js';
import { Pace } from './pace.js';
import type { Logger, Renderable } from './types.js';

/** The state that the nodes of one render share. Nothing in it outlives the render. */
export class Render {
  /** Whose data is whose, so that `{{render Child}}` needs no mark on the data itself. */
  readonly owners = new Map<unknown, Node>();
  /** The same, for nodes with an `id`. */
  identified: Map<unknown, Node> | undefined = undefined;
  hasFills = false;
  /** For snapshots, whose fixed clock must neither read the cache nor reach it. */
  skipsCache = false;
  /** While a layout is printed: its node, its `@variables`, and the trees whose fills it sees. */
  layout: { node: Node; variables: Variables; trees: Node[] } | undefined = undefined;
  /** The page's layouts, inner first. */
  layouts: readonly Node[] = [];
  stream: Outlet | undefined = undefined;
  /** While fragments are searched for: what each loader gave, so that none runs twice. */
  loaded: Map<Renderable, Map<string, unknown>> | undefined = undefined;
  #pace: Pace | undefined;

  constructor(
    readonly library: Library,
    readonly catalog: Catalog,
    readonly logger: Logger,
    readonly cache: Cache,
  ) {}

  get pace(): Pace {
    this.#pace ??= new Pace();
    return this.#pace;
  }
}
