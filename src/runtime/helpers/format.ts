import { toText } from '../../html/markup.js';
import type { BuiltIn, Host } from '../types.js';

type Options = Record<string, unknown>;

interface Made<Format> {
  readonly locale: unknown;
  readonly extra: unknown;
  readonly names: string[];
  readonly values: unknown[];
  readonly format: Format;
}

const MAX_FORMATS = 200;

function hasOptions({ names, values }: Made<unknown>, hash: Options): boolean {
  let index = 0;
  for (const name in hash)
    if (names[index] !== name || values[index++] !== hash[name]) return false;
  return index === names.length;
}

/** Making a formatter, or even a key for one, costs more than using it. `extra` is all else that `make` needs. */
function formatters<Format, Extra>(
  make: (locale: string | undefined, options: Options, extra: Extra) => Format,
): (hash: Options, host: Host, extra: Extra) => Format {
  const made: Made<Format>[] = [];
  return (hash, host, extra) => {
    const locale = (hash.locale ?? host.locals.locale ?? undefined) as string | undefined;
    const tag = typeof locale === 'object' ? String(locale) : locale;
    for (let index = made.length - 1; index >= 0; index--) {
      const one = made[index] as Made<Format>;
      if (one.locale === tag && one.extra === extra && hasOptions(one, hash)) return one.format;
    }
    const { locale: _, ...options } = hash;
    const format = make(locale, options, extra);
    if (made.length >= MAX_FORMATS) made.shift();
    const [names, values] = [Object.keys(hash), Object.values(hash)];
    made.push({ locale: tag, extra, names, values, format });
    return format;
  };
}

const dateFormat = formatters((locale, options, timeZone: string | undefined) => {
  const hasFields = Object.keys(options).some((key) => key !== 'timeZone');
  const fields = hasFields ? options : { dateStyle: 'medium' as const };
  return new Intl.DateTimeFormat(locale, { ...fields, timeZone });
});

const numberFormat = formatters((locale, options) => new Intl.NumberFormat(locale, options));

const relativeFormat = formatters(
  (locale, options, numeric: 'auto' | 'always') =>
    new Intl.RelativeTimeFormat(locale, { numeric, ...options }),
);

const isBlank = (value: unknown): boolean => value === null || value === undefined || value === '';

const lacksZone = (value: unknown): boolean =>
  typeof value === 'string' && !/:.*[Z+-]/i.test(value);

function timeOfText(text: string, isWall: boolean): number {
  // Other spellings, such as 01/02/2026, mean different days to different people.
  if (!/^\d{4}-\d\d-\d\d(?:$|[T ])/.test(text)) return Number.NaN;
  // Date would turn 30 February into 2 March.
  const day = Number(text.slice(8, 10));
  if ((day < 1 || day > 28) && new Date(text.slice(0, 10)).getUTCDate() !== day) return Number.NaN;
  return Date.parse(isWall && text.length > 10 ? `${text}Z` : text);
}

function toTime(value: unknown, isWall = lacksZone(value)): number {
  const time =
    typeof value === 'string' ? timeOfText(value, isWall) : new Date(value as number).getTime();
  if (!Number.isNaN(time)) return time;
  throw new TypeError(`"${toText(value)}" is not a Date, milliseconds or an ISO 8601 date.`);
}

export const formatDate: BuiltIn = ([value], hash, host) => {
  if (isBlank(value)) return '';
  // Without a zone it is a time on the wall, which reads the same everywhere.
  const isWall = lacksZone(value);
  const zone = isWall ? 'UTC' : (hash.timeZone ?? host.locals.timeZone ?? undefined);
  return dateFormat(hash, host, zone as string | undefined).format(toTime(value, isWall));
};

export const formatNumber: BuiltIn = ([value], hash, host) => {
  if (isBlank(value)) return '';
  if (typeof value !== 'number' && Number.isNaN(Number(value))) {
    throw new TypeError(`"${toText(value)}" is not a number.`);
  }
  return numberFormat(hash, host, undefined).format(value as number);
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
  const seconds = (toTime(value) - toTime(host.locals.now ?? Date.now())) / 1000;
  const [unit, size] = UNITS.find(([, length]) => Math.abs(seconds) >= length) ?? ['second', 1];
  // Only "now" is put in words: "yesterday" is about the calendar, not about 24 hours.
  const amount = Math.trunc(seconds / size);
  return relativeFormat(hash, host, amount === 0 ? 'auto' : 'always').format(amount, unit);
};
