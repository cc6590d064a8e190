import type { PlaceSummary } from '../../runtime/place-summary.js';
import type { Entry } from '../cache/entry.js';
import type { Breadcrumb, Renderable } from '../types.js';
import type { Scope } from './scope.js';

export type Guards = Pick<Renderable, 'fallback' | 'timeout' | 'placeholder' | 'cache'>;

/** One use of a Renderable in one render: a record of one shape, which the stages fill in turn. */
export interface Node
  extends Pick<
    Renderable,
    'name' | 'template' | 'id' | 'aggregate' | 'immediate' | 'scripts' | 'styles'
  > {
  readonly source: Renderable;
  guards: Guards | undefined;
  /** Which of the members that later stages read its source may have, as a sum of `MAY_HAVE`. */
  mayHave: number;
  readonly parent: Node | undefined;
  /** Its position among its siblings; -1 for a fallback or placeholder, and `CALLED` for a component. */
  readonly index: number;
  readonly depth: number;
  scope: Scope;

  // Filled by `load`.
  /** What its template reads, and its parent's finds. */
  data: object;
  children: readonly Node[];

  // Filled by `aggregate`.
  head: Head | undefined;
  /** Its `_Array`. */
  list: object[] | undefined;

  // Filled by `print`.
  /** Whether its descendants are among the render's `owners`. */
  isIndexed: boolean;
  /** Its `_Render`. */
  html: string | undefined;
  /** Its last HTML between tags, kept in case its parent must run again for a slot. */
  lastPrint: string | undefined;
  fills: Fill[] | undefined;
  /** The components that its template has called. */
  calls: Node[] | undefined;

  // Filled by the guards.
  role: Role | undefined;
}

export interface Head {
  readonly title: string | undefined;
  readonly breadcrumbs: readonly Breadcrumb[] | undefined;
}

export type Role =
  /** It shows only the HTML of its one child, perhaps as a region of a stream, and contributes nothing itself. */
  | { readonly kind: 'sealed'; readonly region: number | undefined }
  /** It is shown until its parent has loaded, and contributes only its assets. */
  | { readonly kind: 'placeholder' }
  /** It contributes what a cache entry holds. */
  | { readonly kind: 'cached'; readonly entry: Entry };

/** Content that a template has sent to a slot. It runs once the slot's place is known. */
export interface Fill {
  readonly name: string;
  readonly node: Node;
  readonly run: (place: PlaceSummary) => string;
  /** Whether running it might send further fills. */
  readonly mayFill: boolean;
  /** How many fills it is inside. */
  readonly depth: number;
  /** How many fills it has sent, which a further run must not send again. */
  sentCount: number;
  state: 'new' | 'running' | 'run';
  /** Whether a boundary has tried it. */
  isChecked: boolean;
  /** Its HTML by the key of a place. */
  readonly html: Record<string, string>;
}

export const MAY_HAVE = { data: 1, children: 2, head: 4, any: 7 } as const;

export const CALLED = -2;

/** The template of a component's content and parts. No file can have this name. */
export const PART = '/part';

export const NOT_LOADED: object = Object.freeze({});
export const NO_CHILDREN: readonly Node[] = [];

export const isSealed = (node: Node): boolean => node.role?.kind === 'sealed';

/** The node whose HTML appears in this one's place: itself, unless it is sealed. */
export const shownFor = (node: Node): Node =>
  isSealed(node) ? shownFor(node.children[0] as Node) : node;

/** The nodes from the root to this one. */
export function lineageOf(node: Node): Node[] {
  const nodes: Node[] = [];
  for (let above: Node | undefined = node; above; above = above.parent) nodes.push(above);
  return nodes.reverse();
}
