import type { Note, ReceivedNote } from '../../values/note.js';
import { withLineFeeds } from '../../values/text.js';
import { formatWallTime, parseTime } from '../../values/time.js';
import { Unreadable } from '../unreadable.js';
import {
  type Conventions,
  readBoolean,
  readDate,
  readDecimal,
  readJson,
  readScalar,
  type Zones,
} from './scalars.js';
import type { Shape } from './shape.js';

/** A field is to be read as if it had no note. */
export const AS_USUAL = Symbol('as usual');

const PLAIN: Conventions = { isPlain: true };

/** The schema says nothing of a field's type, as `z.any()` does. */
export const isUntyped = (shape: Shape): boolean =>
  !shape.has((schema) => !!(schema.type ?? schema.native ?? schema.enum) || 'const' in schema);

export const holdsJson = (note: Note, text: string, shape: Shape): boolean =>
  note.as === 'json' ||
  (note.as === undefined &&
    note.stored === null &&
    /^\s*[[{]/.test(text) &&
    (shape.is('object') || shape.is('array')));

/** An instant for a schema that takes text: with a `Z` if it asks for one, else as a control in UTC sends it. */
const instantText = (instant: Date, note: Note, shape: Shape): string =>
  note.as === 'iso' || shape.has(({ format }) => format === 'date-time')
    ? instant.toISOString()
    : formatWallTime(instant);

function storedItem(stored: string | null, note: Note, shape: Shape): unknown {
  if (stored === null) return shape.allows('null') || isUntyped(shape) ? null : AS_USUAL;
  const takesText = shape.takesText(stored) || isUntyped(shape);
  // An empty text does not fill in a field that is required.
  if (stored === '')
    return takesText && (shape.allows('null') || !shape.isRequired) ? '' : AS_USUAL;
  const instant = note.as === 'time' && takesText && parseTime(stored);
  if (instant) return instantText(instant.date, note, shape);
  if (takesText) return stored;
  return note.as === 'flag' && shape.allows('boolean')
    ? AS_USUAL
    : readScalar(stored.trim(), shape, PLAIN);
}

/** The value that an untouched control stands for. */
export function storedValue(typed: unknown, note: Note, shape: Shape): unknown {
  const { stored = withLineFeeds(String(typed)).replaceAll('\n', note.lineEnd ?? '\n') } = note;
  if (!Array.isArray(stored))
    return stored !== null && shape.is('array') ? AS_USUAL : storedItem(stored, note, shape);
  const items = stored.map((item, index) => {
    const value = storedItem(item, note, shape.item(index));
    return value === AS_USUAL ? item : value;
  });
  return items.find((item) => item instanceof Unreadable) ?? items;
}

function noteZones({ zone, stored }: Note): Zones {
  const was = typeof stored === 'string' && /^\d/.test(stored) ? parseTime(stored) : undefined;
  return { time: zone, day: zone, was: was?.hasOffset ? was.date : undefined };
}

/** The conventions by which a field was shown, which come before the form's. */
export function fieldConventions(
  received: ReceivedNote | undefined,
  form: Conventions,
): Conventions {
  if (!received) return form;
  const { as, locale = form.locale, zone } = received.note;
  if (as === 'choice') return PLAIN;
  return { locale, zones: zone ? noteZones(received.note) : form.zones };
}

/** Reads edited text by what its note says that it stands for. */
export function editedValue(text: string, note: Note, shape: Shape, form: Conventions): unknown {
  const takesText = shape.takesText(text) || isUntyped(shape);
  if (holdsJson(note, text, shape)) return shape.is('string') ? text : readJson(text);
  if (note.as === 'flag' && !shape.allows('boolean')) {
    const flag = text === text.toLowerCase() ? readBoolean(text) : undefined;
    const spelt = note.flags ?? (takesText ? undefined : ['0', '1']);
    if (flag !== undefined && spelt) return readScalar(spelt[+flag] as string, shape, PLAIN);
  }
  if (note.as === 'number' && takesText) {
    const plain = readDecimal(text, note.locale ?? form.locale, false);
    return plain instanceof Unreadable && plain.cause !== 'ambiguousNumber' ? text : plain;
  }
  if ((note.as === 'time' || note.as === 'iso') && takesText) {
    const date = readDate(text, noteZones(note));
    return date instanceof Date ? instantText(date, note, shape) : date;
  }
  // A column of SQL times as text sorts rightly only if all are written alike.
  const isSqlTime = note.zone !== undefined && /^[\d-]{10} \d\d:\d\d:/.test(String(note.stored));
  if (isSqlTime && takesText && !shape.has(({ format }) => format !== undefined))
    return text.replace(
      /^([\d-]{10})T(\d\d:\d\d)(:.*)?$/,
      (_, day, time, seconds = ':00') => `${day} ${time}${seconds}`,
    );
  return AS_USUAL;
}
