// What is asked of the app's own Handlebars, and whether our compiler may stand in for it.
import Handlebars from 'handlebars';
import { escapeHtml } from '../../html/escape/html.js';
import type { Bag, CallOptions } from './types.js';

/** The state that Handlebars sets up for a template's run. */
export interface Container {
  helpers: Bag;
  decorators: Bag;
  hooks: Bag;
  protoAccessControl: unknown;
  lookupProperty(holder: unknown, key: unknown): unknown;
  escapeExpression(value: unknown): string;
}

function runEmpty(handlebars: typeof Handlebars, options: CallOptions, context?: object) {
  let seen: { container: Container; context: unknown } | undefined;
  const main = (container: Container, given: unknown): string => {
    seen = { container, context: given };
    return ' <a> ';
  };
  const template = handlebars.template({ compiler: [8], main, useDecorators: true });
  const output: unknown = template(context, options as Handlebars.RuntimeOptions);
  return { ...seen, output };
}

/** Asking Handlebars also finds the options that a wrapper adds, as `allowInsecurePrototypeAccess` does. */
export const containerFor = (handlebars: typeof Handlebars, options: CallOptions): Container =>
  runEmpty(handlebars, options).container as Container;

const pristine = Handlebars.create();
const verdicts = new WeakMap<object, boolean>();

/** Whether a helper is Handlebars' own of that name, whose work we may do without calling it. */
export function isStock(name: string, helper: unknown): boolean {
  if (typeof helper !== 'function') return false;
  if (!verdicts.has(helper))
    verdicts.set(helper, String(helper) === String(pristine.helpers[name]));
  return verdicts.get(helper) as boolean;
}

const SPECIAL = '&<>"\'`=/\né';

/** Whether it compiles and runs templates as the released Handlebars does. */
export function isOrdinary(handlebars: typeof Handlebars, isContextual: boolean): boolean {
  try {
    const context = {};
    const { container, ...seen } = runEmpty(
      handlebars,
      { allowCallsToHelperMissing: true },
      context,
    );
    const { VM, JavaScriptCompiler } = handlebars as unknown as {
      VM: Bag;
      JavaScriptCompiler: { prototype: Bag };
    };
    // A replaced function loses its name. So does a minified one, which is no reason to refuse it.
    const isNamed = (owner: Bag, name: string): boolean =>
      isContextual || (owner[name] as () => void).name === name;
    return (
      String(handlebars.compile) === String(pristine.compile) &&
      seen.output === ' <a> ' &&
      seen.context === context &&
      typeof container?.lookupProperty === 'function' &&
      container.escapeExpression(SPECIAL) === escapeHtml(SPECIAL) &&
      Object.keys(container.helpers).length === Object.keys(handlebars.helpers).length &&
      isNamed(VM, 'resolvePartial') &&
      isNamed(VM, 'invokePartial') &&
      isNamed(JavaScriptCompiler.prototype, 'nameLookup')
    );
  } catch {
    return false;
  }
}

const FOREIGN_OPTIONS = [
  'assumeObjects',
  'compat',
  'explicitPartialContext',
  'ignoreStandalone',
  'knownHelpersOnly',
  'noEscape',
  'stringParams',
  'trackIds',
];

/** The first option that only Handlebars' compiler has. Our `strict` is a little stricter than its. */
export function foreignOption(
  options: object | undefined,
  isContextual: boolean,
): string | undefined {
  const given: Bag = { ...options };
  if ('data' in given && !given.data) return 'data';
  const names = isContextual ? FOREIGN_OPTIONS : [...FOREIGN_OPTIONS, 'strict', 'knownHelpers'];
  return names.find((name) => given[name]);
}
