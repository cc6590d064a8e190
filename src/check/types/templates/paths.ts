import { distance } from 'fastest-levenshtein';
import { isBlockParam, type Path } from '../../../compiler/analyze/names.js';
import { suggest } from '../../../errors.js';
import type { Reader } from '../data/reader.js';
import {
  BOOLEAN,
  bagOf,
  type Field,
  list,
  NUMBER,
  TEXT,
  UNKNOWN,
  type Value,
} from '../data/value.js';
import { CODES, type Findings } from './findings.js';
import { contextOf, type Frame, locate } from './frame.js';

/** How a value is used, which says whether it could be a child. */
export type Use = 'printed' | 'rendered' | 'other';

const VARIABLES: Record<string, Value> = {
  index: NUMBER,
  key: UNKNOWN,
  first: BOOLEAN,
  last: BOOLEAN,
  id: TEXT,
  nonce: TEXT,
  title: TEXT,
  body: UNKNOWN,
  scripts: UNKNOWN,
  styles: UNKNOWN,
  'partial-block': UNKNOWN,
  breadcrumbs: list(() => bagOf({ text: TEXT, href: TEXT })),
};
const MAX_LISTED = 8;

function listed(keys: readonly string[]): string {
  if (keys.length === 0) return 'It has no keys here.';
  return `It has ${keys.slice(0, MAX_LISTED).join(', ')}${keys.length > MAX_LISTED ? ' and more' : ''}.`;
}

/** Follows paths through the data, and notes what each key meets. */
export class Paths {
  /** Names that a helper may add to the data, as in `{{assign "total" 3}}`. */
  readonly assigned = new Set<string>();

  constructor(
    readonly reader: Reader,
    readonly findings: Findings,
    readonly locals: Value,
    /** express-handlebars can be told to call them. */
    readonly callsMethods: boolean,
  ) {}

  read(path: Path, frame: Frame, use: Use): Value {
    const isParam = isBlockParam(path, { helpers: new Set(), params: frame.params });
    const [first = ''] = path.parts;
    let value = isParam
      ? (frame.params.get(first) as Value)
      : path.data
        ? this.#variable(path, frame)
        : this.#context(path, frame);
    for (let index = isParam || path.data ? 1 : 0; index < path.parts.length; index++)
      value = this.#key(path, index, value, frame, use);
    return value;
  }

  #context(path: Path, frame: Frame): Value {
    const context = frame.contexts[path.depth];
    if (path.depth === 0) return context as Value;
    const tally = this.findings.at(locate(frame, path), 'depth');
    if (context || frame.isOpenAbove) tally.isRight = true;
    else if (frame.site) {
      const fix = `Did you mean "${path.original.replace('../', '') || 'this'}"?`;
      const reason = `"${path.original}" climbs above the template's data: only #each and #with add a level. ${fix}`;
      tally.wrong ??= () => ({ code: CODES.key, reason, site: frame.site });
    }
    return context ?? UNKNOWN;
  }

  #variable(path: Path, frame: Frame): Value {
    const all: Record<string, Value> = { ...VARIABLES, root: frame.root, locals: this.locals };
    const name = path.parts[0] ?? '';
    if (Object.hasOwn(all, name)) return all[name] as Value;
    const tally = this.findings.at(locate(frame, path), 'variable', path.original);
    // Helpers, and a view's `data` option, may add variables. So only a near miss is a fault.
    const near = Object.keys(all).find(
      (one) =>
        distance(one, name) <= 2 &&
        one.length >= name.length - 1 &&
        (one.length > 3 || one[0] === name[0]),
    );
    if (frame.isInHelper || !near) tally.isUnknown = true;
    const reason = `There is no variable "@${name}". Did you mean "@${near}"?`;
    tally.wrong ??= () => (this.reader.code.isKey(name) ? undefined : { code: CODES.key, reason });
    return UNKNOWN;
  }

  #key(path: Path, index: number, holder: Value, frame: Frame, use: Use): Value {
    const { reader } = this;
    const key = path.parts[index] as string;
    const field = reader.field(holder, key);
    const tally = this.findings.at(locate(frame, path), `key ${index}`, path.original);
    const isMethod = field.isMethod && !this.callsMethods;
    const isLast = index === path.parts.length - 1;
    const isOpen =
      !field.has &&
      (field.open || this.#mayBeChild(field, holder, key, isLast ? use : 'other')) &&
      !this.#isReserved(holder, key);
    if (field.has && !isMethod) tally.isRight = true;
    // Any Renderable may serve as a layout.
    else if (key === 'body' && holder === frame.root) tally.isRight = true;
    else if (frame.isGuess) return [];
    else if (isOpen) tally.isUnknown = true;
    else if ((field.lacks || field.open || field.mayBeChild || isMethod) && frame.site) {
      if (holder === frame.call?.given && !isMethod) {
        const isSlip = this.#isNearMiss(holder, key) || reader.field(frame.call.hidden, key).has;
        // The call that shows the slip has the better advice.
        if (isSlip && tally.isOptional !== false) tally.wrong = undefined;
        tally.isOptional = !isSlip && tally.isOptional !== false;
      }
      tally.wrong ??= () => {
        if (!isMethod && (reader.code.assigned.has(key) || this.assigned.has(key)))
          return undefined;
        const reason = isMethod
          ? `"${key}" is a method, which a template does not call. Make it a getter, or use a helper.`
          : this.#missing(path, index, holder, frame, isLast && use === 'rendered');
        return { code: CODES.key, reason, site: frame.site };
      };
      return [];
    }
    // What lies below a fault is not asked about.
    return field.has || field.open || field.mayBeChild ? field.value : [];
  }

  /** No data has a key that is nearly one of the engine's own. */
  #isReserved(holder: Value, key: string): boolean {
    return (
      key.startsWith('_') &&
      ['_Render', '_Array'].some(
        (own) => distance(own, key) <= 2 && this.reader.field(holder, own).has,
      )
    );
  }

  /** A child is never printed bare, and a near miss of a field is more likely than one named like it. */
  #mayBeChild({ mayBeChild }: Field, holder: Value, key: string, use: Use): boolean {
    if (!mayBeChild || use === 'printed') return false;
    if (use === 'rendered' || !/^[a-z].{2}/.test(key)) return true;
    return !this.#isNearMiss(holder, key);
  }

  #isNearMiss(holder: Value, key: string): boolean {
    const sorted = (name: string): string => [...name].sort().join('');
    return this.reader
      .keys(holder)
      .some((other) => sorted(other) === sorted(key) || distance(other, key) === 1);
  }

  #missing(path: Path, index: number, holder: Value, frame: Frame, isChild: boolean): string {
    const { reader } = this;
    const key = path.parts[index] as string;
    const keys = reader.keys(holder);
    const above =
      holder === contextOf(frame)
        ? frame.contexts.findIndex((one) => reader.field(one, key).has)
        : -1;
    let fix = suggest(key, [...keys, ...(index === 0 ? frame.params.keys() : [])], listed(keys));
    if (above > 0) fix = `Did you mean "${'../'.repeat(above)}${key}"?`;
    else if (index === 0 && path.depth > 0 && reader.field(contextOf(frame), key).has)
      fix = `Did you mean "${key}"?`;
    else if (key === '_Render') fix = 'Make the child `immediate`, or print it with `render`.';
    else if (key === '_Array') fix = "Give its Renderable `aggregate: 'array'`.";
    else if (keys.join() === '_Render')
      fix = 'A child with a fallback, placeholder or cache shows only "_Render".';
    if (isChild) return `There is no child "${key}". ${fix}`;
    const owner =
      index > 0 ? `"${path.data ? '@' : ''}${path.parts.slice(0, index).join('.')}"` : 'The data';
    return `${owner} has no key "${key}". ${fix}`;
  }
}
