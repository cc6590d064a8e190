import type { Option, Search } from '../options.js';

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
