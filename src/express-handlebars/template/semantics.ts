// Stand-ins for the parts of the runtime that differ from Handlebars on purpose.
import Handlebars from 'handlebars';
import { RenderError, suggest } from '../../errors.js';
import { escapeHtml } from '../../html/escape/html.js';
import { EMPTY } from '../../runtime/contexts.js';
import { merged } from '../../runtime/copy.js';
import { variablesOf } from '../../runtime/frames.js';
import { builtIns } from '../../runtime/helpers/index.js';
import { type Frame, Loop } from '../../runtime/loop.js';
import type { BlockFunction, Helper, HelperOptions, Host } from '../../runtime/types.js';
import type { PlainHost } from './host.js';
import type { Bag } from './types.js';

/** Of a host, frames need only `variables`. */
export const dataOf = (frame: Frame, host: PlainHost): Bag =>
  variablesOf(frame, host as unknown as Host);

export const noBlock = (Handlebars.VM as unknown as { noop: BlockFunction }).noop;

export function inText(value: unknown): string {
  if (typeof value === 'string') return escapeHtml(value);
  return typeof value === 'number' ? `${value}` : Handlebars.escapeExpression(value as string);
}

// biome-ignore lint/style/useTemplate: `+` prefers valueOf, as Handlebars does
export const toRaw = (value: unknown): string => '' + ((value as string) ?? '');

export const guardedGet = (holder: Bag | undefined, key: string): unknown => holder?.[key];

export const helperResult = (result: unknown): unknown => result;

export const resolve = (value: unknown, context: unknown): unknown =>
  typeof value === 'function' ? value.call(context) : value;

export const isTruthy = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : !!value;

export const isEmpty = (value: unknown): boolean => value !== 0 && !isTruthy(value);

export const passes = (value: unknown, includeZero: unknown): boolean =>
  includeZero ? !isEmpty(value) : isTruthy(value);

export const extend = (context: unknown, hash: object): Bag => merged(Object(context), hash);

class PlainLoop extends Loop {
  override enter(index: number): boolean {
    this.index = index;
    return this.items[index] !== undefined || index in this.items;
  }
}

export function loopOver(value: unknown, parent: Frame): Loop {
  if (Array.isArray(value)) return new PlainLoop(value, undefined, parent);
  if (typeof value !== 'object' || value === null) return new PlainLoop([], undefined, parent);
  if ((value as unknown[])[Symbol.iterator])
    return new PlainLoop([...(value as unknown[])], undefined, parent);
  return new PlainLoop(Object.values(value), Object.keys(value), parent);
}

export function helperOptions(
  name: string,
  hash: Bag,
  loc: HelperOptions['loc'],
  frame: Frame,
  host: PlainHost,
  fn?: BlockFunction,
  inverse?: BlockFunction,
): object {
  const data = dataOf(frame, host);
  const { lookupProperty } = host;
  return fn
    ? { name, hash, fn, inverse, data, loc, lookupProperty }
    : { name, hash, data, loc, lookupProperty };
}

/** `{{name}}`, where there is no such helper. */
export function field(
  value: unknown,
  context: unknown,
  name: string,
  frame: Frame,
  host: PlainHost,
): unknown {
  const found =
    (host.isStrict ? host.readRequired(value, context, name) : host.read(value, context, name)) ??
    host.helperMissing;
  if (typeof found !== 'function') return found;
  return found.call(context ?? EMPTY, helperOptions(name, {}, undefined, frame, host));
}

/** `{{#name}}`, where there is no such helper. */
export function section(
  found: unknown,
  isBare: boolean,
  context: unknown,
  options: HelperOptions,
  host: PlainHost,
): unknown {
  let value = isBare ? (found ?? host.helperMissing) : found;
  if (typeof value === 'function')
    value = isBare ? value.call(context ?? EMPTY, options) : value.call(context);
  return host.hook('blockHelperMissing').call(context, value, options);
}

/** What escaping by context needs, where the app has nothing else of the name. */
const OFFERED = ['json', 'attrs'];

export function findCallee(
  value: unknown,
  name: string,
  hasParams: boolean,
  host: PlainHost,
): Helper {
  if (typeof value === 'function') return value as Helper;
  if (!value && host.helperMissing) return host.helperMissing;
  const builtIn = host.environment.escaping === 'contextual' && OFFERED.includes(name);
  if (builtIn) {
    return (...args) => {
      const { hash } = args.pop() as HelperOptions;
      const inOrder = Object.fromEntries(Object.entries(hash).reverse());
      return builtIns.get(name)?.(args, inOrder, host as unknown as Host);
    };
  }
  if (!value && !hasParams) return () => undefined;
  const fix = suggest(
    name,
    Object.keys(host.all('helpers')),
    'Add it to `helpers`, or pass the Handlebars that it is registered on as `handlebars`.',
  );
  throw new RenderError('HELPER_NOT_FOUND', `There is no helper "${name}". ${fix}`);
}
