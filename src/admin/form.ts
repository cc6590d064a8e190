import type { Renderable } from '../index.js';
import { type Content, isLoading, loaded, partsOf, withContent } from './content.js';
import { claimErrors, claimed, type FormState } from './form-state.js';

export interface FormLayout {
  /** Default: the page's own URL. */
  action?: string;
  /** Default: `Save`. */
  submit?: string;
  /** Where the Cancel link leads. */
  cancel?: string;
  /** Set it if a field takes a file. */
  multipart?: boolean;
}

function formData(
  form: FormState,
  { action, submit = 'Save', cancel, multipart }: FormLayout,
): object {
  const paths = Object.keys(form.errors);
  const shown = paths.filter((path) => claimed(form).has(path));
  const messages = paths
    .filter((path) => !shown.includes(path))
    .flatMap((path) =>
      form.errors[path]?.map((message) => (path ? `${path}: ${message}` : message)),
    );
  return {
    id: form.id,
    action,
    submit,
    cancel,
    multipart,
    messages,
    faults: shown.length,
    firstFault: shown[0] && form.at(shown[0]).id,
  };
}

/** A form that posts. Above its fields it lists any message that none of them shows. */
export function Form(
  form: FormState,
  { content, ...layout }: FormLayout & { content: Content },
): Renderable {
  // Which messages are left for the list is known once the fields are made.
  if (partsOf(content).some(isLoading)) {
    return withContent(
      async (context) => Form(form, { ...layout, content: await loaded(content, context) }),
      { name: 'Form', template: 'admin/group' },
    );
  }
  return withContent(content, {
    name: 'Form',
    template: 'admin/form',
    scripts: ['admin/form.js'],
    data: formData(form, layout),
  });
}

export interface RowsOptions {
  name: string;
  label: string;
  /** What one row is, for its buttons: "trigger" gives "Add trigger". */
  item: string;
  /** The fields of one row. */
  row(state: FormState): Content;
  /** Show this many rows at least. */
  min?: number;
  help?: string;
}

/** A list of groups of fields, with buttons to add and remove one. `readForm` handles those. */
export function Rows(
  form: FormState,
  { name, label, item, row, min = 0, help }: RowsOptions,
): Renderable {
  const state = form.at(name);
  const count = Math.max(min, Array.isArray(state.value) ? state.value.length : 0);
  const rows = Array.from({ length: count }, (_, index) => {
    const content = row(state.at(index));
    return Array.isArray(content)
      ? withContent(content, { name: 'Row', template: 'admin/group' })
      : content;
  });
  const data = {
    label,
    item,
    help,
    path: state.path,
    canRemove: count > min,
    errors: claimErrors(state),
  };
  return withContent(rows, {
    name,
    id: state.id,
    template: 'admin/rows',
    scripts: ['admin/form.js'],
    data,
  });
}
