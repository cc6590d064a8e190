import type { Renderable } from '../index.js';
import { claimErrors, type FormState } from './form-state.js';
import { labelOf, type Option } from './table-state.js';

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
  multiple?: boolean;
  /** Shown until the form has a value for it. */
  default?: string | number;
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

function textOf(value: unknown, type: string): string {
  if (value instanceof Date) return value.toISOString().slice(0, type === 'date' ? 10 : 16);
  return value === null || value === undefined || typeof value === 'object' ? '' : String(value);
}

function optionsOf({ options = [] }: FieldOptions, value: unknown): object[] {
  const chosen = [value].flat().map((item) => textOf(item, ''));
  const listed = options.map((option) =>
    typeof option === 'string' ? { value: option, text: option } : option,
  );
  // Otherwise the browser would quietly show, and then save, another choice.
  const unlisted = chosen.filter(
    (text) => text !== '' && !listed.some((option) => String(option.value) === text),
  );
  return [...listed, ...unlisted.map((text) => ({ value: text, text }))].map((option) => ({
    ...option,
    isChosen: chosen.includes(String(option.value)),
  }));
}

/** A labelled control that shows the state's value and messages. */
export function Field(form: FormState, field: FieldOptions): Renderable {
  const {
    name,
    label = labelOf(name),
    type = field.options ? 'select' : 'text',
    help,
    required,
    width = 12,
    refreshes,
  } = field;
  const state = form.at(name);
  const { id } = state;
  const value = state.value ?? field.default;
  const errors = type === 'hidden' ? [] : claimErrors(state);
  const text = type === 'password' || type === 'file' ? undefined : textOf(value, type);
  const control = {
    id,
    name: state.path,
    required,
    multiple: field.multiple,
    'aria-invalid': errors.length > 0 || undefined,
    'aria-describedby':
      [errors.length > 0 && `${id}-errors`, help && `${id}-help`].filter(Boolean).join(' ') ||
      undefined,
    'data-refreshes': refreshes,
    // A number input sends nothing for text that it cannot read, so the person would get no message.
    inputmode: type === 'number' ? 'decimal' : undefined,
    autocomplete: type === 'password' ? 'new-password' : undefined,
    ...field.attributes,
  };
  return {
    name,
    template: 'admin/field',
    data: {
      label,
      type: type === 'number' ? 'text' : type,
      text,
      isChecked: /^(?:on|true|1|yes)$/i.test(textOf([value].flat().at(-1), type)),
      options: type === 'select' ? optionsOf(field, value) : [],
      control,
      errors,
      help,
      width,
    },
  };
}
