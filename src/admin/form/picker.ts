import type { LoadContext } from '../../index.js';
import { wordFor } from '../../support/words/index.js';
import {
  findMatches,
  loadNames,
  type Option,
  pickerOptions,
  type Search,
  toChoice,
} from '../options.js';
import { EDIT, type FormState, finderName, getOrigin } from './state.js';

interface Picker {
  search: Search;
  options?: ReadonlyArray<Option | string>;
  multiple?: boolean;
  required?: boolean;
  attributes?: Record<string, unknown>;
}

/** What `admin/picker` shows for a field whose select sends these values. */
export async function pickerData(
  state: FormState,
  { search, options = [], multiple, required, attributes = {} }: Picker,
  sent: readonly string[],
  context: LoadContext,
): Promise<object> {
  const known = new Map(
    options
      .map((option) =>
        toChoice(typeof option === 'string' ? { value: option, text: option } : option),
      )
      .map(({ value, text }) => [value, text]),
  );
  const values = sent.filter((value) => value !== '');
  const unknown = values.filter((value) => !known.has(value));
  const { form, placeholder } = attributes;
  const disabled = [attributes.disabled, attributes.readonly].some(
    (flag) => (flag ?? false) !== false,
  );
  const { sought } = getOrigin(state);
  const [names, matches] = await Promise.all([
    loadNames(search, unknown, context),
    sought === undefined || disabled ? undefined : findMatches(search, sought, context),
  ]);
  const chosen = values.map((value) => ({
    value,
    text: known.get(value) ?? names.get(value) ?? value,
  }));
  const isFilled = chosen.length > 0 && (required || disabled);
  const name = finderName(state.path);
  return {
    options: pickerOptions(chosen, matches),
    matches,
    blank: multiple || isFilled ? '' : wordFor(context.locals, 'None'),
    finder: {
      name,
      form,
      disabled,
      placeholder: placeholder ?? wordFor(context.locals, 'Search'),
      // The page that a search gives starts at its top.
      autofocus: matches !== undefined,
    },
    button: { name: EDIT, value: name, form, disabled },
  };
}
