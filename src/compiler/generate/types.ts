import type { RenderError } from '../../errors.js';
import type { Choice } from '../../html/context/choose.js';
import type { Place } from '../../html/context/place.js';
import type { Settings } from '../../runtime/library.js';
import type { Site } from '../../runtime/types.js';
import type { Body } from '../analyze/bodies.js';
import type { Template } from '../parse/template.js';

/** A point where the render picks a body to run. `name` is `undefined` if only the render knows it. */
export interface Lookup {
  readonly kind: 'child' | 'slot' | 'partial' | 'partialBlock' | 'attribute' | 'variant';
  /** Which form of an attribute template it runs. */
  readonly variant?: string;
  readonly name: string | undefined;
  readonly place: Place;
}

/** A block that is handed over to be run elsewhere, by the name of its slot, itself or its partial. */
export interface Offer {
  readonly kind: 'fill' | 'inline' | 'partialBlock' | 'part' | 'attribute';
  readonly name: string | undefined;
  readonly body: Body;
}

/** A body's code for one place, and what the compiler knows of it. */
export interface Generated {
  /** A function expression of the type `GeneratedCode`. It refers to nothing outside itself. */
  readonly text: string;
  readonly body: Body;
  readonly start: Place;
  readonly end: Place;
  readonly lastSite: Site;
  /** The names of its template and of the partials that are linked into it. */
  readonly templates: ReadonlySet<string>;
  /** The slots that those print, and where. */
  readonly slots: ReadonlyArray<readonly [name: string, place: Place]>;
  readonly findsByData: boolean;
  /** The partials that it calls without a look-up. */
  readonly linked: readonly Generated[];
  readonly lookups: readonly Lookup[];
  readonly offers: readonly Offer[];
}

/** What generating one body needs to know of the others. */
export interface Project {
  readonly settings: Settings;
  /** Where a page starts. */
  readonly start: Place;
  /** If set, a statement's fault is reported here and generating carries on, as a check needs. */
  readonly onFault: ((error: RenderError) => void) | undefined;
  /** Throws if the name is ambiguous. */
  has(name: string): boolean;
  /** `undefined` if it is missing or broken. */
  tryTemplate(name: string): Template | undefined;
  /** If set, it is told of each value that is printed. One that is raw has no `choice`. */
  onValue?(
    template: Template,
    node: hbs.AST.MustacheStatement,
    place: Place,
    choice?: Choice,
  ): void;
  blockOf(template: Template, program: hbs.AST.Program, params: readonly string[]): Body;
  /**
   * A partial's code, if it can be had now. One that is recursive, missing or broken is left to
   * the moment when it is called, which may never come.
   */
  tryGenerate(target: string | Body, place: Place): Generated | undefined;
}

/** What the names in a template mean at some point, as expressions of the generated code. */
export interface Scope {
  readonly helpers: Settings['helpers'];
  readonly isDropIn: Settings['isDropIn'];
  readonly context: string;
  /** Whether that is still the context which the body was run with. */
  readonly isFirstContext: boolean;
  /** The chain that `../` climbs. It is declared only if this is called. */
  readonly contexts: () => string;
  /** The same, as it was outside this block. */
  readonly outerContexts: () => string;
  readonly frame: string;
  /** The inline loops around this point, innermost first. */
  readonly loops: readonly string[];
  readonly params: ReadonlyMap<string, string>;
  readonly inlines: string;
  /** The inline partials that this template itself has defined so far. */
  readonly defined: ReadonlyMap<string, Body>;
  /** Among a component's parts, the list that they join. */
  readonly parts?: string;
  /** Whether `component` is known to be a function in the data. */
  readonly hasOwnComponent?: boolean;
}
