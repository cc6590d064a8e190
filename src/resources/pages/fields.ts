import {
  type Content,
  Details,
  Field,
  type FieldOptions,
  type FormState,
  type Search,
} from '../../admin/index.js';
import { resourceOf, type Visit } from '../context.js';
import { findCause } from '../database/errors.js';
import type { Reference } from '../database/schema.js';
import type { Seen } from '../form/baseline.js';
import { type Editor, initialText, isRequired, suggestedText } from '../form/editor.js';
import { type Input, listInputs, offeredInputs, storedText } from '../form/inputs.js';
import { type Attribute, isShown } from '../model/resource.js';
import { isStoredChoice, pickerSearch } from '../relations/belongs-to.js';
import { linkOf, type Row } from '../row.js';
import { CellContent } from './cells.js';

/** A form's row: none yet, a stored one, or a stored one that cannot be read for now. */
export type Subject = Row | 'new' | 'unread';

export interface FormContext {
  visit: Visit;
  /** One function for each foreign key, so that the kit names all its pickers in one query. */
  searchFor(reference: Reference): Search;
}

export function createFormContext(visit: Visit): FormContext {
  const searches = new Map<Reference, Search>();
  // A form must come back with its input even while the database is away.
  const lenient =
    (search: Search): Search =>
    (query, context) =>
      Promise.resolve(search(query, context)).catch((error) =>
        query.values && findCause(visit.site.dialect, error) ? [] : Promise.reject(error),
      );
  return {
    visit,
    searchFor(reference) {
      const search = searches.get(reference) ?? lenient(pickerSearch(visit, reference));
      searches.set(reference, search);
      return search;
    },
  };
}

/** The number that the database gave a row says nothing in its form. */
const isRowNumber = ({ resource }: Editor, { column }: Attribute): boolean =>
  column.isSerial === true && resource.key.includes(column);

/** Pickers and times need more room than a figure. */
const shareOf = (attribute: Attribute): number =>
  attribute.reference || attribute.kind.room(attribute) === 'wide' ? 2 : 1;

const totalShares = (editor: Editor): number =>
  editor.attributes.reduce((sum, it) => sum + (isRowNumber(editor, it) ? 0 : shareOf(it)), 0);

export const fitsOneLine = (editor: Editor): boolean =>
  totalShares(editor) <= 6 &&
  !editor.attributes.some(
    (it) => it.kind.room(it) === 'block' || it.options.width || it.options.type === 'textarea',
  );

/** The foreign keys whose titles a row's fields need, since no picker will look them up. */
export function linksToShow(visit: Visit, editor: Editor, row: Row, isLocked = false): Reference[] {
  const inputs = isLocked ? [] : listInputs(editor, row);
  return [
    ...editor.attributes.flatMap((attribute) =>
      inputs.some((input) => input.attribute === attribute) ? [] : (attribute.reference ?? []),
    ),
    ...inputs.flatMap((input) =>
      input.picker && isStoredChoice(storedText(visit, input, row)) ? input.picker : [],
    ),
  ];
}

export interface FieldsOfRow {
  editor: Editor;
  state: FormState;
  subject: Subject;
  /** The user may see it, but not edit it. */
  isLocked?: boolean;
  seen?: Seen | undefined;
}

function shownInputs({ editor, state, subject, isLocked, seen = {} }: FieldsOfRow): Input[] {
  if (isLocked) return [];
  if (subject === 'new') return listInputs(editor, undefined, state.value);
  const isSent = ({ field }: Attribute): boolean => state.at(field).value !== undefined;
  if (subject !== 'unread') {
    const offered = offeredInputs(editor, subject).flatMap(({ attributes }) => attributes);
    return listInputs(editor, subject, state.value).filter(
      ({ attribute }) => offered.includes(attribute) || isSent(attribute),
    );
  }
  // Without its row, a form has the fields that it had when it was sent.
  const known = listInputs(editor, undefined, state.value);
  return editor.attributes.filter(isSent).flatMap((attribute) => {
    const input = known.find((each) => each.attribute === attribute);
    return input ?? (attribute.field in seen ? { attribute, attributes: [attribute] } : []);
  });
}

function Control(
  context: FormContext,
  { editor, state, subject }: FieldsOfRow,
  input: Input,
  width: number,
) {
  const { visit, searchFor } = context;
  const { site } = visit;
  const { attribute, attributes, picker } = input;
  const { column, kind, field: name } = attribute;
  const { readOnly, hidden, schema, ...given } = attribute.options;
  const { value } = state.at(name);
  const isNew = subject === 'new';
  const isComposite = picker !== undefined && picker.columns.length > 1;
  const required = attributes.every((it) => isRequired(visit, it, isNew));
  const initial = isNew && !isComposite ? initialText(visit, attribute) : undefined;
  const hasOwn = given.options ?? given.search ?? (given.type && given.type !== 'select');

  let control: Partial<FieldOptions> = {};
  if (picker) {
    const title = typeof subject === 'object' ? linkOf(subject, picker)?.text : undefined;
    const options = isStoredChoice(value) ? [{ value: `${value}`, text: title ?? '…' }] : undefined;
    control = { search: searchFor(picker), options, type: undefined };
  } else if (!hasOwn) {
    const isLeftToDatabase = isNew && column.defaultSql !== undefined && initial === undefined;
    control = kind.control(attribute, { value, isRequired: required, isLeftToDatabase }, site);
  }
  const hints = [
    given.help ?? (given.type === 'password' && !isNew && site.say('Leave it blank to keep it.')),
    !picker && !given.options && kind.hint?.(attribute, site, value),
  ];
  return Field(state, {
    required: required && given.type !== 'checkbox',
    width: (given.type ?? control.type) === 'textarea' ? 12 : width,
    ...(picker ? { ...given, ...control } : { ...control, ...given }),
    help: hints.filter(Boolean).join(' · ') || undefined,
    default: initial ?? (isNew ? suggestedText(editor.resource, attribute) : undefined),
    name,
    label: isComposite ? (given.label ?? resourceOf(visit, picker.to).singular) : attribute.label,
  });
}

/** A row's fields, and as plain text those of its values that cannot be changed. */
export function RowFields(context: FormContext, fields: FieldsOfRow): Content[] {
  const { editor, subject } = fields;
  const inputs = shownInputs(fields);
  const share = editor.inline && fitsOneLine(editor) ? 12 / totalShares(editor) : undefined;
  const widthOf = (attributes: Attribute[]): number => {
    if (!share) return editor.inline ? 4 : 6;
    return Math.floor(attributes.reduce((sum, it) => sum + share * shareOf(it), 0));
  };
  return editor.attributes.map((attribute) => {
    const input = inputs.find(({ attributes }) => attributes.includes(attribute));
    if (input)
      return (
        input.attribute === attribute && Control(context, fields, input, widthOf(input.attributes))
      );
    if (typeof subject === 'string' || !isShown(attribute) || isRowNumber(editor, attribute))
      return undefined;
    const value = CellContent(context.visit, attribute, subject, 'exact');
    return {
      template: 'resources/fixed',
      data: {
        width:
          attribute.options.width ??
          (subject.cut?.has(attribute.column) ? 12 : widthOf([attribute])),
      },
      children: [Details({ [attribute.label]: value })],
    };
  });
}
