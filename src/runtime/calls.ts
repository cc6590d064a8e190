import { RenderError, suggest } from '../errors.js';
import { ignore, isThenable, promiseError } from '../support/promises.js';
import { EMPTY } from './contexts.js';
import { variablesOf } from './frames.js';
import { builtIns } from './helpers/index.js';
import { type Frame, loopOver } from './loop.js';
import { isEmpty, lookupProperty, read, readRequired } from './read.js';
import type { BlockFunction, Helper, HelperOptions, Host } from './types.js';

export const noBlock: BlockFunction = () => '';

export function helperOptions(
  name: string,
  hash: Record<string, unknown>,
  loc: HelperOptions['loc'],
  frame: Frame,
  host: Host,
  fn?: BlockFunction,
  inverse?: BlockFunction,
): HelperOptions {
  const data = variablesOf(frame, host);
  const options = fn
    ? { name, hash, fn, inverse, data, loc, lookupProperty }
    : { name, hash, data, loc, lookupProperty };
  return options as HelperOptions;
}

export function helperResult(result: unknown, name: string): unknown {
  if (isThenable(result)) throw promiseError(result, `The result of the helper "${name}"`);
  return result;
}

const KEYWORDS = ['if', 'unless', 'each', 'with', 'lookup', 'render', 'slot', 'fill'];

const MISPLACED = new Map([
  [
    'component',
    'A component takes one name, then only named arguments, and no {{else}}: {{component "Badge" text=value}}.',
  ],
  [
    'part',
    'A {{#part}} stands directly in a {{#component}}, or in an #if or #each that holds only parts.',
  ],
]);

/** The user's helpers and ours. */
export const helperNames = (helpers: { keys(): Iterable<string> }): string[] => [
  ...helpers.keys(),
  ...builtIns.keys(),
  ...KEYWORDS,
];

export function missingHelper(name: string, known: Iterable<string>): RenderError {
  const rule = MISPLACED.get(name);
  if (rule) return new RenderError('HELPER_NOT_FOUND', rule);
  const fix = suggest(name, [...known, 'component'], "Add it to the engine's `helpers`.");
  return new RenderError('HELPER_NOT_FOUND', `There is no helper "${name}". ${fix}`);
}

/** What to do if a missing template is a `.htm` file that has definitions. */
export function onlyDefinitions(name: string, known: Iterable<string>): string | undefined {
  const defined = [...known].find((other) => other.startsWith(`${name}#`));
  if (defined === undefined) return undefined;
  const own = name.slice(name.lastIndexOf('/') + 1);
  return `A file with a g-define holds only its definitions, such as "${defined}". To keep the whole as a template, put g-define="${own}" on its root.`;
}

export function missingComponent(name: string, ...known: Iterable<string>[]): RenderError {
  const names = known.flatMap((some) => [...some]);
  const fix =
    onlyDefinitions(name, names) ??
    suggest(name, names, "Add it to the engine's `components`, or add the template.");
  return new RenderError('TEMPLATE_NOT_FOUND', `There is no component "${name}". ${fix}`);
}

/** A call whose name is no helper's may still mean a function in the data. */
export function findCallee(value: unknown, name: string, hasParams: boolean, host: Host): Helper {
  const { library } = host;
  const callee = typeof value === 'function' ? value : library.helpers.get('helperMissing');
  if (callee !== undefined) return callee as Helper;
  // As in Handlebars, `{{name a=1}}` and `(name)` are taken for absent fields.
  if (!hasParams && !value && !library.strict) return ignore;
  throw missingHelper(name, helperNames(library.helpers));
}

/** `{{name}}`, given the result of `context?.name`. */
export function field(
  value: unknown,
  context: unknown,
  name: string,
  frame: Frame,
  host: Host,
): unknown {
  return typeof value === 'string' || typeof value === 'number'
    ? value
    : otherField(value, context, name, frame, host);
}

function otherField(value: unknown, context: unknown, name: string, frame: Frame, host: Host) {
  const { strict, helpers } = host.library;
  const missing = helpers.get('helperMissing');
  let found = (strict && !missing ? readRequired : read)(value, context, name);
  if (missing) found ??= missing;
  if (typeof found !== 'function') return found;
  const options = helperOptions(name, {}, undefined, frame, host);
  return helperResult(found.call(context ?? EMPTY, options), name);
}

/** `{{#name}}…{{/name}}` where the name is data. `isBare` says that it could have been a helper. */
export function section(
  found: unknown,
  isBare: boolean,
  context: unknown,
  options: HelperOptions,
  host: Host,
): unknown {
  const { helpers } = host.library;
  let value = isBare ? (found ?? helpers.get('helperMissing')) : found;
  if (typeof value === 'function') {
    value = helperResult(value.call(context ?? EMPTY, options), options.name);
  }
  const custom = helpers.get('blockHelperMissing');
  if (custom) return helperResult(custom.call(context, value, options), 'blockHelperMissing');
  if (value === true) return options.fn(context);
  if (value === false || value === null || value === undefined) return options.inverse(context);
  if (!Array.isArray(value) && !(value instanceof Map) && !(value instanceof Set)) {
    return options.fn(value, options);
  }
  if (isEmpty(value)) return options.inverse(context);

  const loop = loopOver(value, options.data);
  let out = '';
  for (let index = 0; index < loop.items.length; index++) {
    if (!loop.enter(index)) continue;
    const item = loop.items[index];
    out += options.fn(item, { data: variablesOf(loop, host), blockParams: [item, loop.key] });
  }
  return out;
}
