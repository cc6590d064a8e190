import type { Renderable } from '../../index.js';
import { type Content, withContent } from '../content.js';
import { claimErrors, type FormState } from './state.js';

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
