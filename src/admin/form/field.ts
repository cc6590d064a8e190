import type { LoadContext, Locals, Renderable } from '../../index.js';
import { classify } from '../../values/datum/classify.js';
import { NOTE_PREFIX } from '../../values/note.js';
import { humanize } from '../labels.js';
import type { Search } from '../options.js';
import { Uneditable } from '../scalar.js';
import { fromLocals } from '../spreadable.js';
import type { Control } from './control.js';
import type { FieldOptions } from './field-options.js';
import { pickerData } from './picker.js';
import { claimErrors, type FormState, getOrigin } from './state.js';
import { findFieldType } from './types/index.js';

type TypedField = FieldOptions & { type: string };

/** The control for a stored value, a person's input or the field's default. */
function chooseControl(state: FormState, field: TypedField, locals: Locals): Control {
  const type = findFieldType(field.type);
  const { isTyped, note } = getOrigin(state);
  // A row that was just added is an empty group, also in a list of single values.
  const isNew =
    isTyped && classify(state.value).kind === 'json' && JSON.stringify(state.value) === '{}';
  const value = isNew ? undefined : state.value;
  if (value === undefined && field.default !== undefined) {
    const control = type.showStored(field.default, field, locals);
    const { stored, untouched, ...rest } = control.note ?? {};
    return { ...control, note: type.isWriteOnly ? {} : rest };
  }
  return (isTyped && type.showTyped(value, field, note)) || type.showStored(value, field, locals);
}

function buildControl(state: FormState, field: TypedField, locals: Locals): Control {
  try {
    const timeZone = field.timeZone ?? locals.timeZone;
    return chooseControl(state, field, { locale: locals.locale, timeZone });
  } catch (error) {
    if (!(error instanceof Uneditable)) throw error;
    throw new TypeError(`The ${field.type} field "${state.path}" cannot hold ${error.message}.`);
  }
}

/** The hidden field that says what the control cannot. It has no text if there is nothing to say. */
function noteField({ path }: FormState, { attributes }: FieldOptions, control: Control) {
  const { disabled, ...note } = control.note ?? {};
  const isDisabled = (attributes?.disabled ?? false) !== false;
  const text = JSON.stringify(isDisabled ? { ...note, disabled: control.sent } : note);
  return { name: NOTE_PREFIX + path, text: text === '{}' ? undefined : text };
}

function typeAndText(field: TypedField, control: Control) {
  const { inputType = field.type, isWriteOnly } = findFieldType(field.type);
  return { type: control.type ?? inputType, text: isWriteOnly ? undefined : control.text };
}

/** What `admin/field` reads. */
function fieldData(state: FormState, field: TypedField, control: Control) {
  const { label = humanize(field.name), help, width = 12 } = field;
  const { id } = state;
  const type = findFieldType(field.type);
  const errors = type.isHidden ? [] : claimErrors(state);
  const descriptions = [errors.length > 0 && `${id}-errors`, help && `${id}-help`].filter(Boolean);
  // These keep their place in the tag, whether the type or the field gives them.
  const { inputmode, autocomplete, step, ...others } = type.attributes?.(control) ?? {};
  return {
    label,
    ...typeAndText(field, control),
    isChecked: control.isChecked ?? false,
    options: control.options ?? [],
    control: {
      id,
      name: state.path,
      required: field.required,
      multiple: field.multiple,
      'aria-invalid': errors.length > 0 || undefined,
      'aria-describedby': descriptions.join(' ') || undefined,
      'data-refreshes': field.refreshes,
      inputmode,
      autocomplete,
      step,
      ...others,
      ...field.attributes,
    },
    errors,
    help,
    width,
  };
}

/** What `admin/noted-field` reads. */
function notedData(
  state: FormState,
  field: TypedField,
  data: ReturnType<typeof fieldData>,
  control: Control,
): object {
  const local = typeAndText(field, control);
  const isUnchanged = local.type === data.type && local.text === data.text;
  return {
    ...data,
    local,
    // By this the template sees that a program has set `type` or `text`. A localized text must stay with its note.
    original: isUnchanged ? { ...local } : undefined,
    note: noteField(state, field, control),
  };
}

function PickerField(state: FormState, field: TypedField & { search: Search }): Renderable {
  const control = buildControl(state, { ...field, options: [] }, {});
  // Its options are not known yet, and each is to be taken as it is.
  const note = noteField(state, field, { ...control, note: { ...control.note, as: 'choice' } });
  const data = { ...fieldData(state, field, control), note };
  return {
    name: field.name,
    // No field's path gives this id.
    id: `${state.id}_0picker`,
    template: 'admin/picker-field',
    scripts: ['admin/picker.js'],
    data: async (context: LoadContext) => ({
      ...data,
      ...(await pickerData(state, field, control.sent, context)),
    }),
  };
}

/**
 * A labelled control that shows the state's value and messages. Saved untouched, it gives the same
 * value back; for one that it cannot hold, such as binary data, it throws.
 *
 * @example
 * Field(formState({ values: track }), { name: 'UnitPrice', type: 'number' });
 */
export function Field(form: FormState, options: FieldOptions): Renderable {
  const { name, search } = options;
  const field = {
    ...options,
    type: options.type ?? (options.options || search ? 'select' : 'text'),
  };
  const state = form.at(name);
  if (search && field.type === 'select') return PickerField(state, { ...field, search });

  // `data.text` stays in UTC and plain notation, which is right for a template that prints no note.
  const plain = buildControl(state, { ...field, timeZone: undefined }, {});
  const data = fieldData(state, field, plain);
  const { isLocal } = findFieldType(field.type);
  if (!isLocal && noteField(state, field, plain).text === undefined)
    return { name, template: 'admin/field', data };

  return {
    name,
    template: 'admin/noted-field',
    data: isLocal
      ? fromLocals((locals) => notedData(state, field, data, buildControl(state, field, locals)))
      : notedData(state, field, data, plain),
  };
}
