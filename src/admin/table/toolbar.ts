import type { LoadContext, Locals, Renderable } from '../../index.js';
import { wordFor } from '../../support/words/index.js';
import { idPart } from '../ids.js';
import { findMatches, pickerOptions, toChoice } from '../options.js';
import {
  BOUNDS,
  type Filter,
  type FilterState,
  isPicker,
  paramNames,
  paramValue,
  rangeType,
} from './filters.js';
import type { TableOptions, TableState } from './state.js';

const allText = ({ all, label }: Filter, locals: Locals): string =>
  all ?? wordFor(locals, '{label}: {value}', { label, value: wordFor(locals, 'All') });

const pickerName = (index: number): string => `Picker${index}`;

/** Each is a fragment, which its script asks for matches. */
export const filterPickers = <Row>(
  { id, prefix = '', filters = [] }: TableOptions<Row>,
  stateFor: (context: LoadContext) => Promise<TableState<Row>>,
): Renderable[] =>
  filters.flatMap((filter, index) => {
    if (!isPicker(filter)) return [];
    const { key, label, search } = filter;
    return {
      name: pickerName(index),
      id: `${id}-${idPart(key)}_0picker`,
      template: 'admin/picker',
      scripts: ['admin/picker.js'],
      async data(context: LoadContext) {
        const state = await stateFor(context);
        const sought = state.param(`${key}.q`);
        const matches = sought ? await findMatches(search, sought, context) : undefined;
        const blank = allText(filter, context.locals);
        return {
          label,
          blank,
          matches,
          options: pickerOptions(state.filters[index]?.options.map(toChoice) ?? [], matches),
          finder: { name: `${prefix}${key}.q`, placeholder: blank },
          control: { name: prefix + key, 'aria-label': label },
          button: {},
          errors: [],
        };
      },
    };
  });

function rangeData<Row>({ filter, range }: FilterState, state: TableState<Row>, locals: Locals) {
  const type = rangeType(filter);
  const bounds = BOUNDS.map((bound) => {
    const name = `${filter.key}.${bound}`;
    const value = range?.[bound] ?? state.param(name);
    const isInvalid = value !== '' && range?.[bound] === undefined;
    const text = bound === 'from' ? wordFor(locals, 'From') : wordFor(locals, 'To');
    return {
      // A date or number input would blank it, and so hide why more rows show.
      type: isInvalid ? 'text' : type,
      isInvalid,
      control: {
        name: (state.table.prefix ?? '') + name,
        value,
        placeholder: text,
        'aria-label': wordFor(locals, '{label}: {value}', { label: filter.label, value: text }),
        'aria-invalid': isInvalid && 'true',
        ...(type === 'date' ? { max: '9999-12-31' } : { step: 'any' }),
      },
    };
  });
  return { label: filter.label, bounds };
}

export function toolbarData<Row>(state: TableState<Row>, locals: Locals): object {
  const { id, label, prefix = '', searchable = true } = state.table;
  const controls = state.filters.map((each, index) => {
    const { filter, options, chosen } = each;
    if (isPicker(filter)) return { picker: pickerName(index) };
    if (rangeType(filter)) return rangeData(each, state, locals);
    const { key, ...rest } = filter;
    return {
      ...rest,
      all: allText(filter, locals),
      name: prefix + key,
      options: options.map((option) => ({
        ...option,
        value: paramValue(option, options),
        isChosen: String(option.value) === chosen,
      })),
    };
  });
  const own = ['q', 'page', ...state.filters.flatMap(({ filter }) => paramNames(filter))];
  const kept = [...state.url.searchParams]
    .filter(([name]) => !own.some((other) => prefix + other === name))
    .map(([name, value]) => ({ name, value }));
  return {
    results: id,
    label,
    prefix,
    searchable,
    search: state.query.search,
    controls,
    // A template that knows only selects reads these.
    filters: controls.filter((control) => 'options' in control),
    kept,
  };
}
