import { digestSent, NOTE_PREFIX, parseNote, type ReceivedNote } from '../../values/note.js';
import { isZone } from '../../values/time.js';
import type { Budget } from '../body/limits.js';
import type { Entry } from '../body/request.js';
import { FormError } from '../form-error.js';

/** The values sent under one name, or the fields below it. */
export class Field {
  readonly values: (string | File)[] = [];
  /** By key. Items added with `[]` have numbers for keys. */
  readonly members = new Map<string | number, Field>();
  received: ReceivedNote | undefined;
}

/** `rows[0].n` gives `rows`, `0`, `n`; `tags[]` gives `tags` and an empty key. Anything odd is one key. */
function splitName(name: string, budget: Budget): string[] {
  const keys: string[] = [];
  const pattern = /^([^.[\]]+)|\.([^.[\]]+)|\[([^[\]]*)\]/y;
  while (pattern.lastIndex < name.length) {
    const found = pattern.exec(name);
    if (!found || name.startsWith('[')) return [name];
    budget.checkDepth(keys.push(found[1] ?? found[2] ?? found[3] ?? ''));
  }
  return keys;
}

function ensureMember(field: Field, key: string): Field {
  const slot = key === '' ? field.members.size : key;
  const member = field.members.get(slot) ?? new Field();
  field.members.set(slot, member);
  return member;
}

function addNote(root: Field, name: string, text: Entry[1], budget: Budget): void {
  const keys = splitName(name, budget);
  const note = typeof text === 'string' ? parseNote(text) : undefined;
  if (!note || (note.zone !== undefined && !isZone(note.zone))) {
    throw new FormError(400, `The hidden note of the field "${name.slice(0, 80)}" is damaged.`);
  }
  // In `tags[]` the note is the list's.
  if (keys.at(-1) === '') keys.pop();
  if (keys.length === 0 || keys.includes('__proto__') || keys.includes('')) return;
  const field =
    note.disabled || note.as === 'unsent'
      ? keys.reduce(ensureMember, root)
      : keys.reduce<Field | undefined>((holder, key) => holder?.members.get(key), root);
  if (!field || field.members.size > 0) return;
  const { values } = field;
  // The hidden field that stands in for an unticked box or an empty choice is sent all the same.
  if (note.disabled && !values.some((value) => value !== '' && value !== 'off')) {
    values.length = 0;
    for (const value of note.disabled) {
      budget.spend('notes');
      values.push(value);
    }
  }
  if (values.length === 0) values.push('');
  const isUntouched =
    values.every((value) => typeof value === 'string') && note.untouched === digestSent(values);
  field.received = { note, isUntouched };
}

/** Keys stay in maps, so that none can reach a prototype or size an array. */
export function buildFieldTree(entries: Entry[], budget: Budget): Field {
  const root = new Field();
  const notes: Entry[] = [];
  for (const [name, value] of entries) {
    if (name.startsWith(NOTE_PREFIX)) {
      notes.push([name.slice(NOTE_PREFIX.length), value]);
      continue;
    }
    const keys = splitName(name, budget);
    if (keys.length === 0 || keys.includes('__proto__') || name === '_charset_') continue;
    if (keys.slice(0, -1).includes('')) {
      // An unchecked box sends nothing, so such rows cannot be told apart.
      throw new FormError(
        400,
        `The field "${name.slice(0, 80)}" does not say which row it is in. Number the rows, as in rows[0][name].`,
      );
    }
    keys.reduce(ensureMember, root).values.push(value);
  }
  for (const [name, text] of notes) addNote(root, name, text, budget);
  return root;
}

const isIndex = (key: string | number): boolean => typeof key === 'number' || /^\d+$/.test(key);

/** A list's items by rising index, with the gaps closed; or `undefined` if its keys are names. */
export function listItems(field: Field): Field[] | undefined {
  const members = [...field.members];
  if (!members.every(([key]) => isIndex(key))) return undefined;
  const rank = (key: string | number): number =>
    typeof key === 'number' ? Number.MAX_VALUE : Number(key);
  return members.sort(([a], [b]) => rank(a) - rank(b)).map(([, member]) => member);
}

export const clash = (path: string): FormError =>
  new FormError(
    400,
    `The field "${path.slice(0, 80)}" is sent both as a value and as a group of fields.`,
  );
