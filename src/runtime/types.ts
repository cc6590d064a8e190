import type { Template } from '../compiler/parse/template.js';
import type { Place } from '../html/context/place.js';
import type { Frame } from './frames.js';
import type { Site, Variables } from './helper-types.js';
import type { Library } from './library.js';
import type { Block, Inlines } from './partials.js';

export type * from './helper-types.js';

/** One of our own helpers. */
export type BuiltIn = (args: unknown[], hash: Record<string, unknown>, host: Host) => unknown;

/** A template or a block, compiled for the place where it starts. */
export interface Unit {
  readonly template: Template;
  readonly end: Place;
  /** Whether the branches of one of its blocks end in different places. */
  readonly hasFork: boolean;
  /** That block, or else its last statement. */
  readonly lastSite: Site;
  /** Itself and the partials that are linked into it. */
  readonly templates: ReadonlySet<Template>;
  /** The slots that those print, and where. */
  readonly slots: ReadonlyArray<readonly [name: string, place: Place]>;
  run(
    context: unknown,
    frame: Frame,
    host: Host,
    inlines: Inlines,
    depth: number,
    block?: Block,
  ): string;
}

/** All that a running template knows of the renderable that it belongs to. */
export interface Host {
  readonly library: Library;
  readonly locals: Variables;
  variables(): Variables;
  /** Notes that a unit is about to run, and gives it back. */
  use(unit: Unit): Unit;
  /** The frame for a partial, whose `@id` follows its context if that is a child's data. */
  frameFor(context: unknown, frame: Frame): Frame;
  /** The path of the renderable whose data this is; otherwise the host's own, if `orOwn`. */
  pathOf(context: unknown, orOwn: boolean): string | undefined;
  /** The HTML of a child or a list of them, or `undefined` if there is none. */
  renderChild(value: unknown, place: Place): string | undefined;
  /** `mayFill` says that running it might send further fills. */
  fill(name: string, render: (place: Place) => string, mayFill: boolean): void;
  slot(name: string, place: Place): string | undefined;
  /** Counts a finished template or block against the render's limits, and gives its HTML back. */
  written(html: string): string;
  assetUrl(name: string): string;
  log(level: 'debug' | 'info' | 'warn' | 'error', values: unknown[]): void;
}
