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

const pristine = Handlebars.create();

const isOriginal = (handlebars: typeof Handlebars, method: 'compile' | 'template'): boolean =>
  String(handlebars[method]) === String(pristine[method]);

/** Whether it comes from @handlebars/allow-prototype-access, whose `compile` only adds two options. */
const allowsPrototypes = (handlebars: typeof Handlebars): boolean =>
  !isOriginal(handlebars, 'compile') && handlebars.compile('').name === 'insecureTemplate';

const ALLOWING = { allowProtoPropertiesByDefault: true, allowProtoMethodsByDefault: true };

export function containerFor(handlebars: typeof Handlebars, options: CallOptions): Container {
  let found: Container | undefined;
  const main = (container: Container): void => {
    found = container;
  };
  const all = allowsPrototypes(handlebars) ? { ...ALLOWING, ...options } : options;
  handlebars.template({ compiler: [8], main, useDecorators: true })({}, all as RuntimeOptions);
  return found as Container;
}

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
    const container = containerFor(handlebars, {});
    const { VM, JavaScriptCompiler } = handlebars as unknown as {
      VM: Bag;
      JavaScriptCompiler: { prototype: Bag };
    };
    // A replaced function loses its name. So does a minified one, which is no reason to refuse it.
    const isNamed = (owner: Bag, name: string): boolean =>
      isContextual || (owner[name] as () => void).name === name;
    return (
      (isOriginal(handlebars, 'compile') || allowsPrototypes(handlebars)) &&
      isOriginal(handlebars, 'template') &&
      typeof container.lookupProperty === 'function' &&
      container.escapeExpression(SPECIAL) === escapeHtml(SPECIAL) &&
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
