import { type FormOptions, parseForm } from '../../forms/index.js';
import { attachNotes, notesOn } from '../../values/note.js';
import { EDIT, FINDER, type FormContents, type FormState, formState } from './state.js';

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
