import { NOTE_PREFIX } from '../forms/notes.js';
import type { LoadContext, Locals, Renderable } from '../index.js';
import { type Control, controlOf, isLocal } from './control.js';
import { claimErrors, type FormState, originOf } from './form-state.js';
import { pickerData } from './picker.js';
import type { Option, Search } from './search.js';
import { labelOf } from './table-state.js';
import { Uneditable } from './values/edit.js';

export interface FieldOptions {
  /** Below the state's path. */
  name: string;
  /** Default: made from the name. */
  label?: string;
  /** Default: `select` if it has `options`, else `text`. A checkbox is for a boolean. A password is never sent back. */
  type?:
    | 'text'
    | 'email'
    | 'url'
    | 'tel'
    | 'number'
    | 'password'
    | 'date'
    | 'datetime-local'
    | 'textarea'
    | 'select'
    | 'checkbox'
    | 'file'
    | 'hidden';
  /** A string stands for an option whose value and text are the same. */
  options?: ReadonlyArray<Option | string>;
  /** Makes it a picker, which asks the server for options as the person types. `options` may name its value. */
  search?: Search | undefined;
  multiple?: boolean;
  /** Shown until the form has a value for it. A stored `null` is one. */
  default?: string | number;
  /** The zone that a time is shown and read in. Default: `locals.timeZone`, or else UTC. */
  timeZone?: string | undefined;
  /** Marks it as required. The schema does the checking. */
  required?: boolean;
  help?: string | undefined;
  /** Twelfths of the form's width, on a wide screen. Default: 12. */
  width?: number;
  /** The id of a fragment to load again, with the form's values, when this field changes. */
  refreshes?: string;
  /** More attributes for the control, such as `placeholder` or `readonly`. */
  attributes?: Record<string, string | number | boolean | undefined>;
}

type TypedField = FieldOptions & { type: NonNullable<FieldOptions['type']> };

function controlAt(state: FormState, field: TypedField, locals: Locals): Control {
  try {
    return controlOf(state.value, originOf(state), field, {
      locale: locals.locale,
      timeZone: field.timeZone ?? locals.timeZone,
    });
  } catch (error) {
    if (!(error instanceof Uneditable)) throw error;
    throw new TypeError(`The ${field.type} field "${state.path}" cannot hold ${error.message}.`);
  }
}

/** The text of the hidden field that says what the control cannot, if there is anything to say. */
function noteText(
  { note: given, sent }: Control,
  { attributes }: FieldOptions,
): string | undefined {
  const { disabled, ...note } = given ?? {};
  const isDisabled = ![undefined, null, false].includes(attributes?.disabled as undefined);
  const text = JSON.stringify(isDisabled ? { ...note, disabled: sent } : note);
  return text === '{}' ? undefined : text;
}

/**
 * A labelled control that shows the state's value and messages. Saved untouched, it gives the same
 * value back; for one that it cannot hold, such as binary data, it throws.
 *
 * @example
 * Field(formState({ values: track }), { name: 'UnitPrice', type: 'number' });
 */
export function Field(form: FormState, given: FieldOptions): Renderable {
  const field = {
    ...given,
    type: given.type ?? (given.options || given.search ? 'select' : 'text'),
  };
  const search = field.type === 'select' ? field.search : undefined;
  const { name, label = labelOf(name), type, help, width = 12 } = field;
  const state = form.at(name);
  const { id } = state;
  const errors = type === 'hidden' ? [] : claimErrors(state);
  const shown = controlAt(
    state,
    { ...field, timeZone: undefined, ...(search && { options: [] }) },
    {},
  );
  const control = {
    id,
    name: state.path,
    required: field.required,
    multiple: field.multiple,
    'aria-invalid': errors.length > 0 || undefined,
    'aria-describedby':
      [errors.length > 0 && `${id}-errors`, help && `${id}-help`].filter(Boolean).join(' ') ||
      undefined,
    'data-refreshes': field.refreshes,
    // A number input sends nothing for text that it cannot read, so the person would get no message.
    inputmode: type === 'number' ? 'decimal' : type === 'email' && shown.type ? type : undefined,
    autocomplete: type === 'password' ? 'new-password' : undefined,
    // A control without it takes whole minutes only.
    step: type === 'datetime-local' && /T.{8}/.test(shown.text) ? 'any' : undefined,
    ...field.attributes,
  };
  const typeOf = ({ type: other }: Control): string => other ?? (type === 'number' ? 'text' : type);
  const data = {
    label,
    type: typeOf(shown),
    text: type === 'password' || type === 'file' ? undefined : shown.text,
    isChecked: shown.isChecked ?? false,
    options: shown.options ?? [],
    control,
    errors,
    help,
    width,
  };
  if (search) {
    // Its options are not known yet, and each is to be taken as it is.
    const text = noteText({ ...shown, note: { ...shown.note, as: 'choice' } }, field);
    const note = { name: NOTE_PREFIX + control.name, text };
    return {
      name,
      // No field's path gives this id.
      id: `${id}_0picker`,
      template: 'admin/picker-field',
      scripts: ['admin/picker.js'],
      data: async (context: LoadContext) => ({
        ...data,
        note,
        ...(await pickerData(state, { ...field, search }, shown.sent, context)),
      }),
    };
  }
  if (!isLocal(type) && noteText(shown, field) === undefined)
    return { name, template: 'admin/field', data };

  // `text` stays in UTC and plain notation, which is right for a template that prints no note.
  const noted = (local: Control): object => ({
    ...data,
    local: { type: typeOf(local), text: data.text === undefined ? undefined : local.text },
    note: { name: NOTE_PREFIX + control.name, text: noteText(local, field) },
  });
  return {
    name,
    template: 'admin/noted-field',
    data: isLocal(type)
      ? ({ locals }: { locals: Locals }) => noted(controlAt(state, field, locals))
      : noted(shown),
  };
}
