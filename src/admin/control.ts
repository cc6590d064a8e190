import type { Note } from '../forms/notes.js';
import type { Locals } from '../index.js';
import type { FieldOptions } from './field.js';
import type { Origin } from './form-state.js';
import { classify } from './values/classify.js';
import { type Edit, editJson, editNumber, editText, otherType, scalarText } from './values/edit.js';
import { editChoices, editTick } from './values/edit-choice.js';
import { editTime, holdsTime } from './values/edit-time.js';

/** What a field's control shows and sends. */
export interface Control extends Edit {
  readonly sent: readonly string[];
  readonly isChecked?: boolean;
  readonly options?: readonly object[];
}

type Field = FieldOptions & { type: string };

const isTime = (type: string): boolean => type === 'date' || type === 'datetime-local';

/** Whether a control of this type depends on the reader's locale or zone. */
export const isLocal = (type: string): boolean => type === 'number' || isTime(type);

const textOr = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;

/** The type by whose rules a text is shown. A slider keeps a number that is on one of its steps. */
function heldAs(text: string, { type, attributes }: Field): string {
  if ((type as string) !== 'range' || text === '') return type;
  const { min = 0, max = 100, step = 1 } = attributes ?? {};
  const value = Number(text);
  const steps = step === 'any' ? 0 : (value - Number(min)) / Number(step);
  const isOnStep = Math.abs(steps - Math.round(steps)) < 1e-9 && String(value) === text;
  return isOnStep && value >= Number(min) && value <= Number(max) ? 'text' : type;
}

function editStored(raw: unknown, field: Field, locals: Locals): Edit {
  const { type } = field;
  const { kind } = classify(raw);
  // A JSON column can hold a bare number or boolean too.
  const isBareJson = type === 'textarea' && (kind === 'boolean' || Number.isFinite(raw));
  if (kind === 'list' || kind === 'json' || isBareJson) return editJson(raw, type);
  const stored = raw === undefined ? undefined : scalarText(raw);
  if (type === 'number') return editNumber(stored, textOr(locals.locale));
  if (isTime(type))
    return editTime(stored, {
      isDate: kind === 'instant',
      type,
      // A day has no zone, unless its field says whose midnight the schema is to be given.
      timeZone: type === 'date' && !stored ? field.timeZone : textOr(locals.timeZone),
    });
  if (stored === undefined) return { text: '' };
  return editText(stored, heldAs(stored ?? '', field));
}

function storedControl(raw: unknown, field: Field, locals: Locals, offersBlank = false): Control {
  const { type, options = [], multiple = false, attributes } = field;
  if (type === 'password' || type === 'file')
    return { text: '', sent: [], note: raw === undefined || raw === null ? {} : { as: 'unsent' } };
  if (type === 'checkbox') return { text: '', ...editTick(raw, String(attributes?.value ?? 'on')) };
  if (type === 'select') {
    const choices = editChoices(raw, { options, multiple, offersBlank });
    return { text: multiple ? '' : (choices.sent[0] ?? ''), ...choices };
  }
  const edit = editStored(raw, field, locals);
  return { ...edit, sent: [edit.text] };
}

/** A person's input is shown as it was typed, under the note that it came with. */
function typedControl(typed: string[], field: Field, note: Note | undefined): Control | undefined {
  const { type } = field;
  const text = typed.at(-1) ?? '';
  if (['select', 'checkbox', 'password', 'file'].includes(type)) {
    const raw = type === 'select' && field.multiple ? typed : text;
    const control = storedControl(raw, field, {}, note?.stored === null);
    return { ...control, note: note ?? (control.note?.as === 'choice' ? { as: 'choice' } : {}) };
  }
  const isHeld = !isTime(type) || holdsTime(text, type);
  if (typed.length > 1 || (!isHeld && !note)) return undefined;
  const other = isHeld ? undefined : 'text';
  return { text, sent: [text], type: otherType(text, heldAs(text, field)) ?? other, note };
}

/** Puts a stored value, a person's input or the field's default into its control. */
export function controlOf(given: unknown, origin: Origin, field: Field, locals: Locals): Control {
  // A row that was just added is an empty group, also in a list of single values.
  const isNew = origin.isTyped && classify(given).kind === 'json' && JSON.stringify(given) === '{}';
  const value = isNew ? undefined : given;
  if (value === undefined && field.default !== undefined) {
    const control = storedControl(field.default, field, locals);
    const { stored, untouched, ...note } = control.note ?? {};
    return { ...control, note: note.as === 'unsent' ? {} : note };
  }
  if (origin.isTyped) {
    const typed = [value].flat();
    if (field.type === 'file') return { text: '', sent: [], note: origin.note };
    const control =
      typed.every((item) => typeof item === 'string') && typedControl(typed, field, origin.note);
    if (control) return control;
  }
  return storedControl(value, field, locals);
}
