import { type Note, notesOn, typedForms } from '../../values/note.js';
import { idPart } from '../ids.js';

/** A form's values and messages, or those of one group of its fields. */
export interface FormState {
  /** The dotted path of this group; `''` for the whole form. */
  readonly path: string;
  /** An id for this group's element, different in each form. */
  readonly id: string;
  readonly value: unknown;
  /** All of the form's messages, by path. */
  readonly errors: Readonly<Record<string, readonly string[]>>;
  /** A field, a group or a row below this one. */
  at(name: string | number): FormState;
}

export interface FormContents {
  /** Sets its fields' ids apart from those of other forms on the page. Default: `form`. */
  id?: string | undefined;
  values?: object | undefined;
  errors?: Record<string, readonly string[]> | undefined;
}

/** The paths whose messages a field shows, for each form. */
const claims = new WeakMap<object, Set<string>>();

export const claimed = ({ errors }: FormState): ReadonlySet<string> =>
  claims.get(errors) ?? new Set();

/** A state's own messages. The form's summary then links to them rather than repeating them. */
export function claimErrors({ errors, path }: FormState): readonly string[] {
  claims.get(errors)?.add(path);
  return (Object.hasOwn(errors, path) && errors[path]) || [];
}

/** Where a state's value came from. */
export interface Origin {
  /** A person sent it. Otherwise it is a stored record's. */
  readonly isTyped: boolean;
  readonly note?: Note | undefined;
  /** What the person wants its picker to look for, if they asked. */
  readonly sought?: string | undefined;
}

/** The name of the buttons that change a form without saving it. */
export const EDIT = '_edit';

export const FINDER = '_search:';

/** The name of a picker's search box, and the value of its button. */
export const finderName = (path: string): string => FINDER + idPart(path);

function soughtIn(values: object, name: string): string | undefined {
  const text = getMember(values, name);
  if (typeof text === 'string' && text !== '') return text;
  return getMember(values, EDIT) === name ? '' : undefined;
}

const origins = new WeakMap<FormState, Origin>();

export const getOrigin = (state: FormState): Origin => origins.get(state) ?? { isTyped: false };

function getMember(holder: unknown, key: string): unknown {
  const value =
    key === '__proto__' ? undefined : (holder as Record<string, unknown> | undefined)?.[key];
  return typeof holder === 'object' && typeof value !== 'function' ? value : undefined;
}

/** A state from a record to edit, or from a failed `parseForm`. */
export function formState({
  id = 'form',
  values = {},
  errors: given,
}: FormContents = {}): FormState {
  const errors = { ...given };
  claims.set(errors, new Set());
  const isTyped = typedForms.has(values) || Object.keys(errors).length > 0;
  const stateAt = (path: string, value: unknown, origin: Origin): FormState => {
    const state: FormState = {
      path,
      id: path ? `${id}-${idPart(path)}` : id,
      value,
      errors,
      at(name) {
        const keys = `${name}`.split('.');
        const key = keys.pop() as string;
        const holder = keys.reduce(getMember, value);
        const notes = notesOn(holder);
        const below = path ? `${path}.${name}` : `${name}`;
        return stateAt(below, getMember(holder, key), {
          isTyped: isTyped || notes !== undefined,
          note: notes?.get(key)?.note,
          sought: isTyped ? soughtIn(values, finderName(below)) : undefined,
        });
      },
    };
    origins.set(state, origin);
    return state;
  };
  return stateAt('', values, { isTyped });
}
