import { kindOf } from '../errors.js';
import type { Renderable } from './types.js';

/** What is wrong with a member, such as `scripts[1].src`. */
export interface Problem {
  readonly member: string;
  readonly message: string;
}

function shown(value: unknown): string {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : kindOf(value);
}

const wrong = (member: string, wanted: string, value: unknown): Problem => ({
  member,
  message: `must be ${wanted}, not ${shown(value)}`,
});

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isNothing = (value: unknown): boolean => value === undefined || value === null;
const isText = (value: unknown): boolean => typeof value === 'string' || isNothing(value);
const isList = (value: unknown): boolean => isNothing(value) || Array.isArray(value);

/** Checks the members that every node uses. It runs for each, so it allocates nothing. */
export function checkMembers(source: Omit<Renderable, 'data' | 'children'>): Problem | undefined {
  const { name, template, id, aggregate, immediate, scripts, styles } = source;
  if (!isText(name)) return wrong('name', 'a string', name);
  if (!isText(template)) return wrong('template', "a template's name", template);
  if (!isText(id) || id === '') return wrong('id', 'a string that is not empty', id);
  if (
    !isNothing(aggregate) &&
    aggregate !== 'map' &&
    aggregate !== 'array' &&
    typeof aggregate !== 'function'
  ) {
    return wrong('aggregate', '"map", "array" or a function', aggregate);
  }
  if (!isNothing(immediate) && typeof immediate !== 'boolean') {
    return wrong('immediate', 'true or false', immediate);
  }
  if (!isList(scripts)) return wrong('scripts', 'an array', scripts);
  return isList(styles) ? undefined : wrong('styles', 'an array', styles);
}

/** The pipeline checks these as it loads them, since reading a getter twice would load twice. */
export function checkLoaders({ data, children }: Renderable): Problem | undefined {
  if (typeof data !== 'object' && typeof data !== 'function' && data !== undefined) {
    return wrong('data', 'an object or a function', data);
  }
  if (!isList(children) && typeof children !== 'function') {
    return wrong('children', 'an array or a function', children);
  }
  return undefined;
}

const isDuration = (value: unknown): boolean =>
  typeof value === 'number' && value > 0 && Number.isFinite(value);

export function checkGuards({
  fallback,
  timeout,
  placeholder,
  cache,
}: Renderable): Problem | undefined {
  if (fallback && typeof fallback !== 'function' && !isRenderable(fallback)) {
    return wrong('fallback', 'a Renderable or a function', fallback);
  }
  if (!isNothing(timeout) && !isDuration(timeout))
    return wrong('timeout', 'milliseconds above zero', timeout);
  if (placeholder && !isRenderable(placeholder)) return notRenderable('placeholder', placeholder);
  if (!cache) return undefined;
  if (typeof cache !== 'object') return wrong('cache', '{ key, ttl, tags }', cache);
  const { key, ttl, tags = [] } = cache;
  if (typeof key !== 'string' && typeof key !== 'function')
    return wrong('cache.key', 'a string or a function', key);
  if (!isDuration(ttl)) return wrong('cache.ttl', 'milliseconds above zero', ttl);
  const areTags = Array.isArray(tags) && tags.every((tag) => typeof tag === 'string');
  return areTags ? undefined : wrong('cache.tags', 'an array of strings', tags);
}

export function checkAsset(
  list: 'scripts' | 'styles',
  entry: unknown,
  index: number,
): Problem | undefined {
  const key = list === 'scripts' ? 'src' : 'href';
  const name = isObject(entry) ? entry[key] : entry;
  if (typeof name === 'string' && name !== '') return undefined;
  return isObject(entry)
    ? wrong(`${list}[${index}].${key}`, "a file's name or a URL", name)
    : wrong(`${list}[${index}]`, `a file's name, a URL or { ${key} }`, entry);
}

export function checkTitle(title: unknown): Problem | undefined {
  return isText(title) ? undefined : wrong('title', 'a string', title);
}

export function checkBreadcrumbs(breadcrumbs: unknown): Problem | undefined {
  if (!isList(breadcrumbs)) return wrong('breadcrumbs', 'an array', breadcrumbs);
  for (const [index, crumb] of ((breadcrumbs ?? []) as unknown[]).entries()) {
    const member = `breadcrumbs[${index}]`;
    if (!isObject(crumb)) return wrong(member, '{ text, href }', crumb);
    if (typeof crumb.text !== 'string') return wrong(`${member}.text`, 'a string', crumb.text);
    if (!isText(crumb.href)) return wrong(`${member}.href`, 'a string', crumb.href);
  }
  return undefined;
}

export function notRenderable(member: string, value: unknown): Problem {
  const problem = wrong(member, 'a Renderable', value);
  if (typeof value === 'function') return { member, message: `${problem.message}; call it` };
  return Array.isArray(value) ? { member, message: `${problem.message}; spread it` } : problem;
}

export const isRenderable = (value: unknown): value is Renderable =>
  isObject(value) && typeof value.then !== 'function';

export const isSkipped = (child: unknown): child is null | undefined | false =>
  child === null || child === undefined || child === false;
