import { RenderError, suggest } from '../../errors.js';
import type { Token } from '../../html/escape/token.js';
import { createFrame } from '../../runtime/frames.js';
import type { Frame } from '../../runtime/loop.js';
import { type PlaceSummary, START } from '../../runtime/place-summary.js';
import type { CompiledBody, Helper } from '../../runtime/types.js';
import { type Container, containerFor, isStock } from './handlebars.js';
import { CONTROL } from './outline.js';
import type { Bag, CallOptions, Environment } from './types.js';

const { hasOwn } = Object;

/** An entry that the render was given, or else one of the registry's. */
function entry(name: string, given: Bag | undefined, registered: Bag | undefined): unknown {
  if (given && hasOwn(given, name)) return given[name];
  return registered && hasOwn(registered, name) ? registered[name] : undefined;
}

/** One call of a template function, as generated code sees it. */
export class PlainHost {
  readonly token: Token;
  readonly start: PlaceSummary;
  readonly data: Bag;
  readonly isStrict: boolean;
  /** The app's `helperMissing`, if it has one. */
  readonly helperMissing: Helper | undefined;
  /** The code of the partials that have been run where a page starts. */
  readonly partialsAtStart = new Map<unknown, CompiledBody>();
  #container: Container | undefined;
  #allowed: Map<string, boolean> | undefined;

  constructor(
    readonly environment: Environment,
    readonly options: CallOptions,
    context: unknown,
  ) {
    this.token = { text: '', urlSchemes: environment.urlSchemes };
    this.start = START[environment.escaping];
    this.isStrict = !!environment.compilerOptions.strict;
    const { data } = options;
    if (data && (options.partial || 'root' in data)) this.data = data;
    else this.data = Object.assign(data ? createFrame(data) : {}, { root: context });
    const missing = this.hook('helperMissing');
    this.helperMissing = isStock('helperMissing', missing) ? undefined : missing;
  }

  get container(): Container {
    this.#container ??= containerFor(this.environment.handlebars, this.options);
    return this.#container;
  }

  /** Vets the result of `holder?.[key]`: what is inherited needs Handlebars' leave. */
  read(value: unknown, holder: unknown, key: string): unknown {
    if (value === undefined) return holder === null ? null : undefined;
    if (typeof value !== 'function' && hasOwn(holder as object, key)) return value;
    return this.#vet(value, holder as object, key);
  }

  #vet(value: unknown, holder: object, key: string): unknown {
    if (key === 'constructor') return this.container.lookupProperty(holder, key);
    if (value === null || hasOwn(holder, key)) return value;
    this.#allowed ??= new Map();
    const kind = typeof value === 'function' ? `(${String(key)}` : `.${String(key)}`;
    let isAllowed = this.#allowed.get(kind);
    if (isAllowed === undefined) {
      // A stand-in, so that a getter does not run twice.
      isAllowed = this.container.lookupProperty(Object.create({ [key]: value }), key) !== undefined;
      this.#allowed.set(kind, isAllowed);
    }
    return isAllowed ? value : undefined;
  }

  readRequired(value: unknown, holder: unknown, key: string): unknown {
    if (value !== undefined || key in Object(holder)) return this.read(value, holder, key);
    const fix = suggest(key, Object.keys(Object(holder)), 'Add it, or test for it with #if.');
    throw new RenderError('MISSING_KEY', `The data has no key "${key}". ${fix}`);
  }

  readonly lookupProperty = (holder: unknown, key: unknown): unknown =>
    this.read((holder as Bag)[key as string], holder, key as string);

  #helperNamed(name: string): unknown {
    const { helpers, partial } = this.options;
    return entry(name, helpers, partial ? undefined : this.environment.handlebars.helpers);
  }

  hook(name: 'helperMissing' | 'blockHelperMissing'): Helper {
    return (this.options.partial ? this.options.hooks?.[name] : this.#helperNamed(name)) as Helper;
  }

  /** Whether generated code must call a helper for this name. */
  hasHelper(name: string): boolean {
    const helper = this.#helperNamed(name);
    if (!CONTROL.includes(name)) return !!helper;
    const { helpers } = this.environment.handlebars;
    return !isStock(name, helper) || (name === 'unless' && !isStock('if', helpers.if));
  }

  helper(name: string): Helper {
    const helper = this.#helperNamed(name);
    if (typeof helper === 'function') return helper as Helper;
    return (...args) => {
      if (args.length === 1) return helper;
      throw new RenderError('HELPER_NOT_FOUND', `The helper "${name}" is not a function.`);
    };
  }

  partial(name: string): unknown {
    const { partials, partial } = this.options;
    return entry(name, partials, partial ? undefined : this.environment.handlebars.partials);
  }

  /** All helpers or partials, by name. */
  all(kind: 'helpers' | 'partials'): Bag {
    return { ...this.environment.handlebars[kind], ...this.options[kind] };
  }

  /** The output of a partial that stands on a line of its own. */
  indent(html: string, indent: string): string {
    if (this.environment.compilerOptions.preventIndent) return indent + html;
    if (html === '') return html;
    const lines = indent + html.replaceAll('\n', `\n${indent}`);
    return html.endsWith('\n') ? lines.slice(0, -indent.length) : lines;
  }

  variables(): Bag {
    return this.data;
  }

  frameFor(_context: unknown, frame: Frame): Frame {
    return frame;
  }

  written(html: string): string {
    return html;
  }
}
