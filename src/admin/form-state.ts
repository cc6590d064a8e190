import { type FormOptions, parseForm } from '../forms/index.js';
import { attachNotes, type Note, notesOn, typedForms } from '../forms/notes.js';
import { idPart } from './ids.js';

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

const FINDER = '_search:';

/** The name of a picker's search box, and the value of its button. */
export const finderName = (path: string): string => FINDER + idPart(path);

function soughtIn(values: object, name: string): string | undefined {
  const text = memberOf(values, name);
  if (typeof text === 'string' && text !== '') return text;
  return memberOf(values, EDIT) === name ? '' : undefined;
}

const origins = new WeakMap<FormState, Origin>();

export const originOf = (state: FormState): Origin => origins.get(state) ?? { isTyped: false };

function memberOf(holder: unknown, key: string): unknown {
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
        const holder = keys.reduce(memberOf, value);
        const notes = notesOn(holder);
        const below = path ? `${path}.${name}` : `${name}`;
        return stateAt(below, memberOf(holder, key), {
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

/** Applies `add:path` or `remove:path.index`. Any other edit only asks for the form again. */
function applyEdit(values: Record<string, unknown>, edit: string): void {
  const [, action, path = ''] = /^(add|remove):(.{1,200})$/.exec(edit) ?? [];
  const keys = path.split('.');
  const index = action === 'remove' ? Number(keys.pop()) : undefined;
  const key = keys.pop();
  if (!action || !key || [...keys, key].includes('__proto__')) return;
  let holder = values;
  for (const name of keys) {
    if (Array.isArray(holder) && !(Number(name) < holder.length)) return;
    if (!Object.hasOwn(holder, name) || typeof holder[name] !== 'object') holder[name] = {};
    holder = holder[name] as Record<string, unknown>;
    if (holder === null) return;
  }
  if (Array.isArray(holder)) return;
  const rows = Array.isArray(holder[key]) ? (holder[key] as unknown[]) : [];
  const kept = [...rows.keys()].filter((other) => other !== index);
  holder[key] = attachNotes(
    [...kept.map((other) => rows[other]), ...(action === 'add' ? [{}] : [])],
    kept.map((other, place) => [`${place}`, notesOn(rows)?.get(`${other}`)]),
  );
}

type Schema = Parameters<typeof parseForm>[1];

export type Submission<Value> =
  /** `reject` gives the state to show if a later check fails. */
  | { ok: true; value: Value; reject(errors: Record<string, string[]>): FormState }
  /** Show the form again with this `status`: 422 if it is invalid, 200 after a search, or a row added or removed. */
  | { ok: false; form: FormState; status: 200 | 422 };

/** `parseForm` for the kit's forms: it also handles their pickers' searches, and their buttons that add and remove rows. */
export async function readForm<Given extends Schema>(
  request: Parameters<typeof parseForm>[0],
  schema: Given,
  { id, ...options }: FormOptions & Pick<FormContents, 'id'> = {},
): Promise<Submission<NonNullable<Given['~standard']['types']>['output']>> {
  const result = await parseForm(request, schema, options);
  const { values } = result;
  // Without scripts, Enter in a picker's search box presses the button that saves.
  const isSearch = Object.keys(values).some((name) => name.startsWith(FINDER) && values[name]);
  if (Object.hasOwn(values, EDIT) || isSearch) {
    applyEdit(values, String(values[EDIT]));
    return { ok: false, form: formState({ id, values }), status: 200 };
  }
  if (!result.ok)
    return { ok: false, form: formState({ id, values, errors: result.errors }), status: 422 };
  return { ok: true, value: result.value, reject: (errors) => formState({ id, values, errors }) };
}
