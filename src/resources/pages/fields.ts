import {
  type Content,
  Details,
  Field,
  type FieldOptions,
  type FormState,
  type Search,
} from '../../admin/index.js';
import type { Reference } from '../database/schema.js';
import { isLongText } from '../model/defaults.js';

import { type Attribute, isShown } from '../model/resource.js';
import { lenientSearchIn } from '../read/pickers.js';
import { parseTime } from '../values/time.js';
import type { Row, Visit } from '../visit.js';
import { type Editor, initialText, isRequired, writable } from '../write/editor.js';
import { CellContent } from './cells.js';

/** One function for each foreign key, so that the kit names all its pickers in one query. */
export function searchesOf(visit: Visit): (reference: Reference) => Search {
  const searches = new Map<Reference, Search>();
  return (reference) => {
    const search = searches.get(reference) ?? lenientSearchIn(visit, reference);
    searches.set(reference, search);
    return search;
  };
}

export interface FormContext {
  visit: Visit;
  searchFor: ReturnType<typeof searchesOf>;
}

function controlOf(
  { visit, searchFor }: FormContext,
  attribute: Attribute,
  value: unknown,
  isNew: boolean,
): Partial<FieldOptions> {
  const { column, options, reference } = attribute;
  const { say } = visit.site;
  if (options.options || options.search || (options.type && options.type !== 'select')) return {};
  if (reference) return { search: searchFor(reference) };
  if (column.choices)
    return {
      options: isRequired(attribute, isNew)
        ? column.choices
        : [...new Set(['', ...column.choices])],
    };
  switch (column.kind) {
    case 'boolean': {
      const isLeftToDatabase =
        isNew && column.fallback !== undefined && initialText(attribute) === undefined;
      if (!column.isNullable && !isLeftToDatabase) return { type: 'checkbox', required: false };
      return { options: ['', { value: '1', text: say('Yes') }, { value: '0', text: say('No') }] };
    }
    case 'integer':
    case 'decimal':
    case 'float':
      return { type: 'number' };
    case 'date':
      return {
        type: typeof value === 'string' && parseTime(value)?.hasClock ? 'datetime-local' : 'date',
      };
    case 'datetime':
      return { type: 'datetime-local' };
    case 'instant':
      return { type: 'datetime-local', help: options.timeZone ?? visit.site.timeZone };
    case 'time':
      return { attributes: { placeholder: 'hh:mm' } };
    case 'json':
      return { type: 'textarea', attributes: { rows: 4, spellcheck: 'false' } };
    default:
      if (isLongText(column) || (typeof value === 'string' && value.length > 200))
        return { type: 'textarea', attributes: { rows: 4 } };
      return {
        attributes: { inputmode: /e-?mail/i.test(column.name) ? 'email' : undefined },
      };
  }
}

/** The number that the database gave a row says nothing in its form. */
const isBookkeeping = ({ resource }: Editor, { column, reference }: Attribute): boolean =>
  column.isSerial === true && resource.key.includes(column) && !reference;

/** Pickers and times need more room than a figure. */
const shareOf = ({ reference, column }: Attribute): number =>
  reference || column.kind === 'datetime' || column.kind === 'instant' ? 2 : 1;

const sharesOf = (attributes: Attribute[]): number =>
  attributes.reduce((sum, attribute) => sum + shareOf(attribute), 0);

export function fitsOneLine(editor: Editor): boolean {
  const shown = editor.attributes.filter((attribute) => !isBookkeeping(editor, attribute));
  return (
    sharesOf(shown) <= 6 &&
    !shown.some(
      ({ column, options }) =>
        isLongText(column) ||
        column.kind === 'json' ||
        options.width ||
        options.type === 'textarea',
    )
  );
}

export interface FieldsOfRow {
  editor: Editor;
  state: FormState;
  row: Row | undefined;
  /** Those that take input. Default: all that can be written. */
  open?: Attribute[] | undefined;
  isNew: boolean;
}

/** A row's fields, and as plain text those of its values that cannot be changed. */
export function RowFields(
  context: FormContext,
  { editor, state, row, open, isNew }: FieldsOfRow,
): Content[] {
  const inputs = open ?? writable(editor, row);
  const shown = editor.attributes.filter(
    (attribute) =>
      inputs.includes(attribute) ||
      (row && isShown(attribute) && !isBookkeeping(editor, attribute)),
  );
  const share =
    editor.inline && fitsOneLine(editor)
      ? 12 / sharesOf(editor.attributes.filter((it) => !isBookkeeping(editor, it)))
      : undefined;
  return shown.map((attribute) => {
    const { readOnly, hidden, schema, ...given } = attribute.options;
    const { field: name, label } = attribute;
    const usual = editor.inline ? (share ? Math.floor(share * shareOf(attribute)) : 4) : 6;
    if (!inputs.includes(attribute)) {
      const value = CellContent(context.visit, attribute, row as Row, 'exact');
      return {
        template: 'resources/fixed',
        data: { width: given.width ?? usual },
        children: [Details({ [label]: value })],
      };
    }
    const control = controlOf(context, attribute, state.at(name).value, isNew);
    return Field(state, {
      required: isRequired(attribute, isNew) && given.type !== 'checkbox',
      width: (given.type ?? control.type) === 'textarea' ? 12 : usual,
      help:
        given.type === 'password' && !isNew
          ? context.visit.site.say('Leave it blank to keep it.')
          : undefined,
      ...control,
      ...given,
      default: isNew ? initialText(attribute) : undefined,
      name,
      label,
    });
  });
}
