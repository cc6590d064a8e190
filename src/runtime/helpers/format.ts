import { toText } from '../../html/markup.js';
import type { BuiltIn, Host } from '../types.js';

const MAX_FORMATS = 200;
const formats = new Map<string, unknown>();

/** Making a formatter costs far more than using one. */
function formatter<Format>(
  Maker: new (locale?: string, options?: object) => Format,
  { locale = undefined, ...options }: Record<string, unknown>,
  host: Host,
): Format {
  const tag = (locale ?? host.locals.locale ?? undefined) as string | undefined;
  const key = JSON.stringify([Maker.name, tag, options]);
  if (!formats.has(key)) {
    if (formats.size >= MAX_FORMATS) formats.clear();
    formats.set(key, new Maker(tag, options));
  }
  return formats.get(key) as Format;
}

const isBlank = (value: unknown): boolean => value === null || value === undefined || value === '';

const lacksZone = (value: unknown): value is string =>
  typeof value === 'string' && !/:.*[Z+-]/i.test(value);

function toDate(value: unknown): Date {
  // Other spellings, such as 01/02/2026, mean different days to different people.
  const day = /^\d{4}-\d\d-(\d\d)(?=$|[T ])/.exec(typeof value === 'string' ? value : '');
  const isDate =
    typeof value !== 'string' || (day && new Date(day[0]).getUTCDate() === Number(day[1]));
  const date = new Date(lacksZone(value) && value.length > 10 ? `${value}Z` : (value as number));
  if (isDate && !Number.isNaN(date.getTime())) return date;
  throw new TypeError(`"${toText(value)}" is not a Date, milliseconds or an ISO 8601 date.`);
}

export const formatDate: BuiltIn = ([value], hash, host) => {
  if (isBlank(value)) return '';
  const hasFields = Object.keys(hash).some((key) => key !== 'locale' && key !== 'timeZone');
  const options = {
    ...(hasFields ? {} : { dateStyle: 'medium' }),
    ...hash,
    // Without a zone it is a time on the wall, which reads the same everywhere.
    timeZone: lacksZone(value) ? 'UTC' : (hash.timeZone ?? host.locals.timeZone ?? undefined),
  };
  return formatter(Intl.DateTimeFormat, options, host).format(toDate(value));
};

export const formatNumber: BuiltIn = ([value], hash, host) => {
  if (isBlank(value)) return '';
  if (typeof value !== 'number' && Number.isNaN(Number(value))) {
    throw new TypeError(`"${toText(value)}" is not a number.`);
  }
  return formatter(Intl.NumberFormat, hash, host).format(value as number);
};

const UNITS: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ['year', 365 * 86_400],
  ['month', 30 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
];

export const formatRelative: BuiltIn = ([value], hash, host) => {
  if (isBlank(value)) return '';
  const seconds =
    (toDate(value).getTime() - toDate(host.locals.now ?? Date.now()).getTime()) / 1000;
  const [unit, size] = UNITS.find(([, length]) => Math.abs(seconds) >= length) ?? ['second', 1];
  // Only "now" is put in words: "yesterday" is about the calendar, not about 24 hours.
  const amount = Math.trunc(seconds / size);
  const options = { numeric: amount === 0 ? 'auto' : 'always', ...hash };
  return formatter(Intl.RelativeTimeFormat, options, host).format(amount, unit);
};
