import type { LoadContext } from '../../index.js';
import { wordFor } from '../../support/words/index.js';
import { plainNotation } from '../../values/decimal.js';
import { DAY, instantOf, parseTime } from '../../values/time.js';
import { loadNames, type Option, type Search } from '../options.js';

type Options = readonly Option[];

/** Over an array, `key` names the column or field that is tested. */
export type Filter = {
  key: string;
  label: string;
  /** The text of the choice that leaves every row in. Default: the label and "All". */
  all?: string;
} & (
  | { options: Options | ((context: LoadContext) => Options | PromiseLike<Options>) }
  | { search: Search }
  | { type: 'boolean' | 'date' | 'number' }
);

/** Days as `YYYY-MM-DD`, or numbers as plain digits. Both are inclusive, and one may be missing. */
export interface Range {
  from?: string;
  to?: string;
  /** The instant at which the day `from` begins for the reader. */
  start?: Date;
  /** The instant at which the day after `to` begins. */
  end?: Date;
}

/** A filter as the URL has set it. */
export interface FilterState {
  readonly filter: Filter;
  /** All of its list, or a picker's choice. */
  readonly options: Options;
  readonly chosen?: string;
  readonly range?: Range;
  /** The URL asks for something that it does not offer. */
  readonly isIgnored: boolean;
}

type Params = (name: string) => string;

export const BOUNDS = ['from', 'to'] as const;

export const rangeType = (filter: Filter): 'date' | 'number' | undefined =>
  'type' in filter && (filter.type === 'date' || filter.type === 'number')
    ? filter.type
    : undefined;

export const isPicker = (filter: Filter): filter is Filter & { search: Search } =>
  'search' in filter && filter.search !== undefined;

/** The names of its URL parameters, without the table's prefix. */
export function paramNames(filter: Filter): string[] {
  const { key } = filter;
  if (rangeType(filter)) return BOUNDS.map((bound) => `${key}.${bound}`);
  return isPicker(filter) ? [key, `${key}.q`] : [key];
}

/** An option's value in the URL, where a blank means that the filter is not set. */
export function paramValue({ value }: Option, options: Options): string {
  if (String(value) !== '') return String(value);
  let mark = "''";
  while (options.some((other) => other.value === mark)) mark += "'";
  return mark;
}

/** What a date or number input sends, within what a database takes. */
const READERS = {
  date: (text: string) =>
    /^(?!0000)\d{4}-\d\d-\d\d$/.test(text) && parseTime(text) ? text : undefined,
  number: (text: string) =>
    /^-?\d{0,100}(?:\.\d{1,100})?(?:e[+-]?\d\d?)?$/i.test(text) ? plainNotation(text) : undefined,
};

function rangeState(filter: Filter, type: 'date' | 'number', param: Params, zone: string) {
  const range: Range = {};
  let isIgnored = false;
  for (const bound of BOUNDS) {
    const text = param(`${filter.key}.${bound}`);
    const value = READERS[type](text);
    if (value !== undefined) range[bound] = value;
    else if (text !== '') isIgnored = true;
  }
  const midnight = (time: number): Date => instantOf(new Date(time), zone).instant;
  if (type === 'date' && range.from) range.start = midnight(Date.parse(range.from));
  if (type === 'date' && range.to) range.end = midnight(Date.parse(range.to) + DAY);
  return { filter, options: [], range: (range.from ?? range.to) ? range : undefined, isIgnored };
}

async function loadOptions(filter: Filter, asked: string, context: LoadContext): Promise<Options> {
  if (isPicker(filter)) {
    const text = (await loadNames(filter.search, asked ? [asked] : [], context)).get(asked);
    return text === undefined ? [] : [{ value: asked, text }];
  }
  const { options } = filter as { options: (context: LoadContext) => unknown };
  return listOptions(filter, await options(context), context);
}

function listOptions(filter: Filter, loaded: unknown, context: LoadContext): Options {
  if ('options' in filter && filter.options !== undefined) {
    if (Array.isArray(loaded)) return loaded;
  } else if ('type' in filter && filter.type === 'boolean') {
    const optionText = (word: string): string =>
      wordFor(context.locals, '{label}: {value}', {
        label: filter.label,
        value: wordFor(context.locals, word),
      });
    return [
      { value: 'true', text: optionText('Yes') },
      { value: 'false', text: optionText('No') },
    ];
  }
  throw new TypeError(
    `The filter "${filter.key}" needs a list of \`options\`, a \`search\`, or the \`type\` boolean, date or number.`,
  );
}

export async function loadFilter(
  filter: Filter,
  param: Params,
  context: LoadContext,
): Promise<FilterState> {
  if (isFixed(filter)) return fixedFilter(filter, param, context);
  const asked = param(filter.key);
  return choiceState(filter, asked, await loadOptions(filter, asked, context));
}

/** Whether it has nothing to load. */
export const isFixed = (filter: Filter): boolean =>
  rangeType(filter) !== undefined ||
  !(isPicker(filter) || ('options' in filter && typeof filter.options === 'function'));

export function fixedFilter(filter: Filter, param: Params, context: LoadContext): FilterState {
  const type = rangeType(filter);
  if (type) return rangeState(filter, type, param, String(context.locals.timeZone || 'UTC'));
  const { options } = filter as { options?: unknown };
  return choiceState(filter, param(filter.key), listOptions(filter, options, context));
}

function choiceState(filter: Filter, asked: string, options: Options): FilterState {
  const offered = options.find((option) => paramValue(option, options) === asked);
  return {
    filter,
    options,
    ...(offered && { chosen: String(offered.value) }),
    isIgnored: !offered && asked !== '',
  };
}
