import type { Renderable } from '../../index.js';
import { type Content, flattenContent, isLoading, loaded, withContent } from '../content.js';
import { claimed, type FormState } from './state.js';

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
  if (flattenContent(content).some(isLoading)) {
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
