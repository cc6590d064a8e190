import { isObject } from '../../compose/validate.js';
import { notesOn, type ReceivedNote } from '../../values/note.js';
import { trimSpaces, withLineFeeds } from '../../values/text.js';
import { pathPatterns } from '../messages.js';
import { Unreadable } from '../unreadable.js';
import { AS_USUAL, editedValue, fieldConventions, storedValue } from './noted.js';
import { type Conventions, readScalar } from './scalars.js';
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
  readonly conventions: Conventions;
  /** Filled with the fields whose text could not be read, by path. */
  readonly unreadable: Map<string, Unreadable>;
  /** Filled with the paths of untouched fields that were given their stored text. */
  readonly restored: Set<string>;
  /** The paths whose stored text the schema has refused. They are given what their control showed. */
  readonly asShown: ReadonlySet<string>;
}

/** One field, and what is known of it. */
interface Target {
  readonly shape: Shape;
  readonly path: string;
  readonly received?: ReceivedNote | undefined;
}

function readable(value: unknown, typed: unknown, { shape, path }: Target, cleaning: Cleaning) {
  if (!(value instanceof Unreadable)) return value;
  if (!shape.has(({ tolerant }) => tolerant === true)) cleaning.unreadable.set(path, value);
  return typed;
}

function cleanText(typed: string, target: Target, cleaning: Cleaning): unknown {
  const { shape, path, received } = target;
  const note = received?.note;
  const keepsSpaces =
    isPassword(path) ||
    shape.has(({ format }) => format === 'password') ||
    pathPatterns(path).some((name) => cleaning.keepSpaces.includes(name));
  // Browsers count a line end as one character, but send two.
  let text = typed.trim().replaceAll('\r\n', '\n');
  if (!NOT_TEXT.some((type) => shape.is(type))) {
    if (note?.as === 'choice') text = withLineFeeds(typed);
    else text = keepsSpaces ? typed : trimSpaces(typed).replaceAll('\r\n', '\n');
  }
  if (text === '') {
    if (note?.as === 'unsent' && !shape.isRequired) return undefined;
    // JSON can tell empty from absent, and a schema can list the empty choice.
    if (shape.lists('') || (cleaning.source === 'json' && shape.takesText(''))) return '';
    if (shape.allows('null')) return null;
    // Left as it is, it fails that rule with the schema's own message.
    return shape.isRequired && shape.has(({ minLength = 0 }) => minLength > 0) ? '' : undefined;
  }
  let value = note ? editedValue(text, note, shape, cleaning.conventions) : AS_USUAL;
  if (value === AS_USUAL)
    value = readScalar(text, shape, fieldConventions(received, cleaning.conventions));
  return readable(value, text, target, cleaning);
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

/** A group that the record had is no blank one, even if its members are empty. */
const isAllBlank = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.trim() === ''
    : isPlain(value) &&
      Object.values(value).every(isAllBlank) &&
      ![...(notesOn(value)?.values() ?? [])].some(({ isUntouched }) => isUntouched);

const isPlain = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !(value instanceof File);

const MAX_IMPLIED_DEPTH = 16;

const below = (path: string, key: string | number): string => (path ? `${path}.${key}` : `${key}`);

/** Keeps an empty field from a schema that would make "undefined" or NaN of it. */
function whenEmpty(target: Target, cleaning: Cleaning): unknown {
  const { shape } = target;
  const isNeeded = shape.isRequired && !shape.has(({ optional }) => optional === true);
  if (!isNeeded || !shape.has(({ coerces }) => coerces === true)) return undefined;
  return readable(new Unreadable('required'), '', target, cleaning);
}

function cleanMember(typed: unknown, target: Target, cleaning: Cleaning): unknown {
  const { shape, received } = target;
  // A disabled control may show what the schema does not take.
  if (received?.note.disabled && !shape.has(() => true)) return undefined;
  const value = clean(typed, target, cleaning);
  if (value !== undefined) return value;
  return shape.is('boolean') ? whenAbsent(shape, cleaning) : whenEmpty(target, cleaning);
}

function cleanGroup(typed: Record<string, unknown>, { shape, path }: Target, cleaning: Cleaning) {
  const narrowed = shape.narrow((key) => typed[key]);
  const implied = path.split('.').length < MAX_IMPLIED_DEPTH ? narrowed.keys : [];
  const notes = notesOn(typed);
  const members = [...new Set([...Object.keys(typed), ...implied])].flatMap((key) => {
    const target = {
      shape: narrowed.member(key),
      path: below(path, key),
      received: notes?.get(key),
    };
    const sent = Object.hasOwn(typed, key) ? typed[key] : whenAbsent(target.shape, cleaning);
    const value = cleanMember(sent, target, cleaning);
    // Valibot gives a field's own message only if its key is there.
    return value !== undefined || target.shape.isRequired ? [[key, value] as const] : [];
  });
  return Object.fromEntries(members);
}

/** What the schema is given: trimmed, typed, and with what browsers leave out put back. */
export function clean(typed: unknown, target: Target, cleaning: Cleaning): unknown {
  const { shape, path, received } = target;
  if (received?.isUntouched && !cleaning.asShown.has(path)) {
    const stored = storedValue(typed, received.note, shape);
    if (typeof stored === 'string') cleaning.restored.add(path);
    if (stored !== AS_USUAL) return readable(stored, typed, target, cleaning);
  }
  if (typeof typed === 'string') return cleanText(typed, target, cleaning);
  if (Array.isArray(typed)) {
    const notes = notesOn(typed);
    const shared = received && { ...received, isUntouched: false };
    return typed.map((item, index) => {
      const row = {
        shape: shape.item(index),
        path: below(path, index),
        received: notes?.get(`${index}`) ?? shared,
      };
      const value = clean(item, row, cleaning);
      return value === undefined ? whenEmpty(row, cleaning) : value;
    });
  }
  if (!isPlain(typed)) return typed;
  if (cleaning.source !== 'json' && shape.is('object') && isAllBlank(typed)) {
    if (shape.allows('null')) return null;
    if (!shape.isRequired) return undefined;
  }
  return cleanGroup(typed, target, cleaning);
}
