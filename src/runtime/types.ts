import type { Token } from '../html/escape/token.js';
import type { TurboMarkup } from '../html/turbo-markup.js';
import type { Contexts } from './contexts.js';
import type { Helper, Site, Variables } from './helper-types.js';
import type { Frame } from './loop.js';
import type { PlaceFacts, PlaceSummary } from './place-summary.js';

export type * from './helper-types.js';

/** One of our own helpers. */
export type BuiltIn = (args: unknown[], hash: Record<string, unknown>, host: Host) => unknown;

export interface TemplateInfo {
  readonly name: string;
  /** What errors call it. */
  readonly file: string;
  /** Of its source. Cache entries store it. */
  readonly hash: string;
  /** What it says of Turbo's frames, if anything. A build does not hold the source. */
  readonly turbo?: TurboMarkup | undefined;
  /** Whether it is written in attributes. */
  readonly isAttributes?: boolean | undefined;
}

/** A whole template, which is block 0, or one of its inline partials, partial blocks and fills. */
export interface BodyId {
  readonly template: string;
  readonly block: number;
  /** Its code between tags, once it has run there as a part. Each library has ids of its own. */
  atStart?: CompiledBody;
}

/** A block with what it saw where it was written. Its code is chosen by the place where it lands. */
export interface Closure {
  readonly body: BodyId;
  readonly contexts: Contexts | undefined;
  readonly params: readonly unknown[];
  inlines: Inlines;
  /** For a partial block, the `@partial-block` that its body sees. */
  enclosing: unknown;
}

/** What a template hands a component: its content, or a part. */
export interface Block {
  readonly name: string;
  readonly closure: Closure;
  readonly context: unknown;
  readonly frame: Frame;
  /** Whether it might send a fill or call a component. */
  readonly mayFill: boolean;
}

/** What the compiler knows of a call of a component. */
export interface ComponentCall {
  readonly place: PlaceSummary;
  /** Set if a template keeps the caller's data: the ending of the name of an attribute template's form. */
  readonly variant: string | undefined;
  /** What is wrong with the call, unless a function has its name. */
  readonly fault: string | undefined;
  /** Whether its content may be only a sample, which the callee need not take. */
  readonly maySample: boolean;
  /** Whether the data says which of its arguments count. */
  readonly hasOpenList: boolean;
}

/** The inline partials in force. */
export type Inlines = ReadonlyMap<string, Closure> | undefined;

/** A template or a block, compiled for the place where it starts. */
export interface CompiledBody {
  readonly template: TemplateInfo;
  /** The descriptions of the place where it ends. */
  readonly end: readonly string[];
  /** Whether it may reach a child other than by its name or `_Array`, so that only its data tells which it is. */
  readonly findsByData: boolean;
  /** Whether the branches of one of its blocks end in different places. */
  readonly hasFork: boolean;
  /** That block, or else its last statement. */
  readonly lastSite: Site;
  /** Itself and the partials that are linked into it. */
  readonly templates: ReadonlySet<TemplateInfo>;
  /** The slots that those print, and where. */
  readonly slots: ReadonlyArray<readonly [name: string, place: PlaceSummary]>;
  run(
    context: unknown,
    frame: Frame,
    host: Host,
    inlines: Inlines,
    depth: number,
    closure?: Closure,
  ): string;
}

/** An engine's templates, ready to run. */
export interface Library {
  readonly helpers: ReadonlyMap<string, Helper>;
  readonly components: ReadonlyMap<string, (args: never) => unknown>;
  readonly strict: boolean;
  readonly maxDepth: number;
  /** Where a page starts. */
  readonly start: PlaceSummary;
  has(name: string): boolean;
  names(): Iterable<string>;
  template(name: string): TemplateInfo;
  compiled(name: string, place: PlaceSummary): CompiledBody;
  /** The same, or `undefined` if the template is missing or broken. */
  tryCompiled(name: string, place: PlaceSummary): CompiledBody | undefined;
  compiledBlock(body: BodyId, place: PlaceFacts): CompiledBody;
  /** Gets ready all that can be known to run, and throws if some of it is broken. */
  preload(): void;
}

/** All that a running template knows of the renderable that it belongs to. */
export interface Host {
  readonly library: Library;
  readonly locals: Variables;
  readonly token: Token;
  variables(): Variables;
  /** Notes that a body is about to run, and gives it back. */
  use(body: CompiledBody): CompiledBody;
  /** The frame for a partial, whose `@id` follows its context if that is a child's data. */
  frameFor(context: unknown, frame: Frame): Frame;
  /** The path of the renderable whose data this is; otherwise the host's own, if `orOwn`. */
  pathOf(context: unknown, orOwn: boolean): string | undefined;
  /** The HTML of a child or a list of them, or `undefined` if there is none. `name` is the field that gave it. */
  renderChild(value: unknown, place: PlaceSummary, name?: string): string | undefined;
  /** The HTML of a component. A template keeps `context`, and a function gets the fields of `spread`. */
  component(
    name: string,
    call: ComponentCall,
    args: Record<string, unknown>,
    blocks: Block[] | undefined,
    context?: unknown,
    spread?: unknown,
  ): string;
  /** Whether `outlet` may have something to print. */
  hasOutlet(name: string): boolean;
  /** For `define-slot`: the part, child or argument of this name; or else a layout's body, or a slot's fills. */
  outlet(name: string, place: PlaceSummary): string | undefined;
  /** The attributes that a caller overrides, among these or else all others. */
  overrides(names: readonly string[], areAmong: boolean, place: PlaceSummary): string | undefined;
  /** `mayFill` says that running it might send further fills. */
  fill(name: string, render: (place: PlaceSummary) => string, mayFill: boolean): void;
  slot(name: string, place: PlaceSummary): string | undefined;
  /** Counts a finished template or block against the render's limits, and gives its HTML back. */
  written(html: string): string;
  assetUrl(name: string): string;
  log(level: 'debug' | 'info' | 'warn' | 'error', values: unknown[]): void;
}
