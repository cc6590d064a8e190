import { digest, withLineFeeds } from './text.js';

/**
 * What a control cannot say for itself. The kit's `Field` sends it as JSON in a hidden field named
 * `_note:` and the control's name. It comes from the visitor like any other field, so it only ever
 * chooses what the schema is given, and never skips the schema.
 */
export interface Note {
  /**
   * What the text stands for. A `choice` is taken as it is; `time` is a Date and `iso` an instant held
   * as text; `unsent` is a password or file that has a value, for which a blank means no change.
   */
  as?: 'number' | 'json' | 'flag' | 'choice' | 'time' | 'iso' | 'unsent';
  /** The locale that a number is shown in. */
  locale?: string;
  /** The zone that a day or time is shown in. */
  zone?: string;
  /** How the record spells an unticked and a ticked box. */
  flags?: [off: string, on: string];
  /** The digest of what the control sends if nobody touches it. */
  untouched?: string;
  /** The value that this stands for. Default: the text as sent, with `lineEnd` or `\n` for line ends. */
  stored?: string | null | (string | null)[];
  lineEnd?: '\r\n';
  /** What a disabled control would have sent. */
  disabled?: string[];
}

export interface ReceivedNote {
  readonly note: Note;
  readonly isUntouched: boolean;
}

export const NOTE_PREFIX = '_note:';

/** Browsers send every line end as CRLF, and a hidden blank may stand beside a control. */
export const digestSent = (sent: readonly string[]): string =>
  digest(JSON.stringify(sent.filter((item) => item !== '').map(withLineFeeds)));

const isText = (value: unknown): value is string => typeof value === 'string';
const isStored = (value: unknown): boolean => value === null || isText(value);

const CHECKS: Record<keyof Note, (value: unknown) => boolean> = {
  as: isText,
  locale: isText,
  zone: isText,
  flags: (value) => Array.isArray(value) && value.length === 2 && value.every(isText),
  untouched: isText,
  stored: (value) => [value].flat().every(isStored),
  lineEnd: (value) => value === '\r\n',
  disabled: (value) => Array.isArray(value) && value.every(isText),
};

/** The note in a hidden field's text, or `undefined` if the kit cannot have written it. */
export function parseNote(text: string): Note | undefined {
  try {
    const note = JSON.parse(text);
    const isSound = Object.entries(note).every(
      ([key, value]) => Object.hasOwn(CHECKS, key) && CHECKS[key as keyof Note](value),
    );
    return isSound && typeof note === 'object' ? note : undefined;
  } catch {
    return undefined;
  }
}

/** Notes stay on the object or list that holds their fields, so they follow a row that moves or is copied. */
const NOTES = Symbol('notes');
type Holder = { [NOTES]?: Map<string, ReceivedNote> };

export const notesOn = (holder: unknown): ReadonlyMap<string, ReceivedNote> | undefined =>
  (holder as Holder | null | undefined)?.[NOTES];

export function attachNotes<Values extends object>(
  holder: Values,
  notes: [key: string, note: ReceivedNote | undefined][],
): Values {
  const present = notes.filter((entry): entry is [string, ReceivedNote] => entry[1] !== undefined);
  return present.length > 0 ? Object.assign(holder, { [NOTES]: new Map(present) }) : holder;
}

/** The `values` that `parseForm` gave, which are what a person typed and not a stored record. */
export const typedForms = new WeakSet<object>();
