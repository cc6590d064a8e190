import { isObject } from '../compose/validate.js';
import { namesOf } from './messages.js';
import { readScalar, Unreadable } from './scalars.js';
import type { Shape } from './shape.js';

/** Whether a field is named like a password, as `password`, `newPass` and `client_secret` are. */
function isPassword(path: string): boolean {
  const words = path.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return /passw(?:or)?[dt]|pwd|(?<![a-z])(?:pass(?:phrase|code)?|pw|secret)(?![a-z])/.test(words);
}

const NOT_TEXT = ['number', 'boolean', 'date', 'bigint'];

export interface Cleaning {
  /** How it was sent. A browser leaves out unchecked boxes and empty lists; JSON leaves out nothing. */
  readonly source: 'query' | 'body' | 'json';
  readonly keepSpaces: readonly string[];
  /** Filled with the fields whose text could not be read, by path. */
  readonly unreadable: Map<string, Unreadable>;
}

function cleanText(typed: string, shape: Shape, path: string, cleaning: Cleaning): unknown {
  const keepsSpaces =
    isPassword(path) ||
    shape.has(({ format }) => format === 'password') ||
    namesOf(path).some((name) => cleaning.keepSpaces.includes(name));
  // Browsers count a line end as one character, but send two.
  const text =
    keepsSpaces && !NOT_TEXT.some((type) => shape.is(type))
      ? typed
      : typed.trim().replaceAll('\r\n', '\n');
  if (text === '') {
    // JSON can tell empty from absent, and a schema can list the empty choice.
    if (shape.lists('') || (cleaning.source === 'json' && shape.takesText(''))) return '';
    if (shape.allows('null')) return null;
    // Left as it is, it fails that rule with the schema's own message.
    return shape.isRequired && shape.has(({ minLength = 0 }) => minLength > 0) ? '' : undefined;
  }
  const value = readScalar(text, shape);
  if (!(value instanceof Unreadable)) return value;
  if (!shape.has(({ tolerant }) => tolerant === true)) cleaning.unreadable.set(path, value);
  return text;
}

/** What stands for a field that the browser left out. */
function whenAbsent(shape: Shape, { source }: Cleaning): unknown {
  if (source === 'json') return undefined;
  // A box that is checked by default must stay unchecked when it is posted so.
  const hasDefault = source === 'body' && shape.has((schema) => schema.default !== undefined);
  if (shape.is('boolean') && (shape.isRequired || hasDefault)) return false;
  if (shape.is('array') && (shape.isRequired || hasDefault)) return [];
  if (!shape.isRequired) return undefined;
  if (shape.allows('null')) return null;
  return shape.is('object') ? {} : undefined;
}

const isAllBlank = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.trim() === ''
    : isPlain(value) && Object.values(value).every(isAllBlank);

const isPlain = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !(value instanceof File);

const MAX_IMPLIED_DEPTH = 16;

/** What the schema is given: trimmed, typed, and with what browsers leave out put back. */
export function clean(typed: unknown, shape: Shape, path: string, cleaning: Cleaning): unknown {
  const below = (key: string | number): string => (path ? `${path}.${key}` : `${key}`);
  if (typeof typed === 'string') return cleanText(typed, shape, path, cleaning);
  if (Array.isArray(typed))
    return typed.map((item, index) => clean(item, shape.item(index), below(index), cleaning));
  if (!isPlain(typed)) return typed;
  if (cleaning.source !== 'json' && shape.is('object') && isAllBlank(typed)) {
    if (shape.allows('null')) return null;
    if (!shape.isRequired) return undefined;
  }

  const narrowed = shape.narrow((key) => typed[key]);
  const implied = path.split('.').length < MAX_IMPLIED_DEPTH ? narrowed.keys : [];
  const members = [...new Set([...Object.keys(typed), ...implied])].map((key) => {
    const member = narrowed.member(key);
    const value = Object.hasOwn(typed, key) ? typed[key] : whenAbsent(member, cleaning);
    const cleaned = clean(value, member, below(key), cleaning);
    return [
      key,
      cleaned === undefined && member.is('boolean') ? whenAbsent(member, cleaning) : cleaned,
    ] as const;
  });
  // Valibot gives a field's own message only if its key is there.
  return Object.fromEntries(
    members.filter(([key, value]) => value !== undefined || narrowed.member(key).isRequired),
  );
}
