import { digestSent, type Note } from '../../forms/notes.js';
import { findSeparators, isDecimal, looksGrouped } from '../../values/decimal.js';
import { withLineFeeds } from '../../values/text.js';
import { classify } from './classify.js';

/** How a value is put into a control, so that it comes back the same. */
export interface Edit {
  readonly text: string;
  /** The control to use because the one asked for would drop or change the text. */
  readonly type?: 'text' | 'textarea' | undefined;
  readonly note?: Note | undefined;
}

/** A value that no text in a control can stand for. `Field` adds its own name to the message. */
export class Uneditable extends TypeError {}

/** A single value as a program writes it; `null` for none. */
export function scalarText(raw: unknown): string | null {
  if (Object.is(raw, -0)) return '-0';
  const value = classify(raw);
  switch (value.kind) {
    case 'nothing':
      return null;
    case 'boolean':
      return String(value.flag);
    case 'instant':
      return value.date.toISOString();
    case 'text':
    case 'number':
      return value.text;
    case 'binary':
      throw new Uneditable('binary data. Give it the type "file", or leave it out of the form');
    default:
      throw new Uneditable(
        `${value.kind === 'list' ? 'a list' : 'an object'}. Give it one value, such as an id, or use a textarea to edit JSON`,
      );
  }
}

/** What an HTML parser and UTF-8 leave of a text. */
export const sendable = (text: string): string => text.replace(/\0|\p{Surrogate}/gu, '\uFFFD');

/** Whether `parseForm` reads a text as it is, in any locale. */
export const survives = (text: string): boolean =>
  text !== '' &&
  text === text.trim() &&
  text === sendable(text) &&
  !/[\r\n]/.test(text) &&
  !looksGrouped(text);

/** The note that makes a control, while it sends `sent`, stand for `stored`. */
export const keeping = (stored: Required<Note>['stored'], sent: readonly string[]): Note => ({
  untouched: digestSent(sent),
  stored,
});

/** What a browser sends back as it is, for the controls that change anything else. */
const HELD: Record<string, RegExp> = {
  // Chromium sends an international domain as Punycode.
  email: /^(?:[^@]*|.*@[ -?A-~]*)$/,
  color: /^#[\da-f]{6}$/,
  month: /^(?:(?!0000)\d{4}-(?:0[1-9]|1[0-2]))?$/,
  // Whether a slider keeps a number depends on its attributes.
  range: /(?!)/,
  time: /^(?:(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3})?)?)?$/,
  week: /^(?:(?!0000)\d{4}-W(?:0[1-9]|[1-4]\d|5[0-2]))?$/,
};

/** The control to use if one of this type would change a text. */
export function otherType(text: string, type: string): Edit['type'] {
  if (type !== 'hidden' && type !== 'textarea' && /[\r\n]/.test(text)) return 'textarea';
  return Object.hasOwn(HELD, type) && !HELD[type]?.test(text) ? 'text' : undefined;
}

export function editText(stored: string | null, type: string): Edit {
  const other = otherType(stored ?? '', type);
  if (stored !== null && survives(stored)) return { text: stored, type: other };
  if (stored === null) return { text: '', type: other, note: keeping(null, []) };
  const trims = !other && (type === 'email' || type === 'url');
  const text = withLineFeeds(sendable(trims ? stored.trim() : stored));
  // A long text is not sent twice if its line ends are all that a browser changes.
  const note: Note = { untouched: digestSent([text]) };
  if (text.replaceAll('\n', '\r\n') === stored && text !== stored) note.lineEnd = '\r\n';
  else if (text !== stored) note.stored = stored;
  return { text, type: other, note };
}

/** `stored` is `undefined` for a field that has no value yet. */
export function editNumber(stored: string | null | undefined, locale: string | undefined): Edit {
  const edit = stored === undefined ? { text: '' } : editText(stored, 'text');
  if (locale === undefined || findSeparators(locale)?.decimal !== ',') return edit;
  if (stored && !isDecimal(stored)) return edit;
  const text = edit.text.replace('.', ',');
  const kept = stored === undefined ? {} : keeping(stored, [text]);
  return { text, note: { as: 'number', locale, ...kept } };
}

const MAX_JSON_DEPTH = 100;

/** What JSON would change or drop in a value, if anything. */
function unlikeJson(raw: unknown, depth = 0): string | undefined {
  if (typeof raw === 'number') return Number.isFinite(raw) ? undefined : String(raw);
  if (raw === null || typeof raw === 'string' || typeof raw === 'boolean') return undefined;
  if (typeof raw !== 'object') return `a value of the type ${typeof raw}`;
  if (depth >= MAX_JSON_DEPTH) return `more than ${MAX_JSON_DEPTH} levels`;
  if (Object.hasOwn(raw, '__proto__')) return 'the key __proto__';
  const prototype = Object.getPrototypeOf(raw);
  const isPlain = Array.isArray(raw) || !prototype || !Object.getPrototypeOf(prototype);
  if (!isPlain) return `an instance of ${prototype.constructor?.name}`;
  const members = Array.isArray(raw) ? raw : Object.values(raw).filter((x) => x !== undefined);
  for (const member of members) {
    const found = unlikeJson(member, depth + 1);
    if (found) return found;
  }
  return undefined;
}

export function editJson(raw: unknown, type: string): Edit {
  const found = unlikeJson(raw);
  if (found)
    throw new Uneditable(
      `an object or list with ${found}, which JSON would change. Give its members fields of their own`,
    );
  return {
    text: JSON.stringify(raw, undefined, type === 'textarea' ? 2 : undefined),
    type: type === 'textarea' || type === 'hidden' ? undefined : 'text',
    note: { as: 'json' },
  };
}
