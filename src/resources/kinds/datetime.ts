import { memoize } from '../../support/memoize.js';
import { DAY, parseTime, type Time } from '../../values/time.js';
import type { Column } from '../database/schema.js';
import { isCounted, spellTime, timeText } from '../database/time-spelling.js';
import { type Field, type Kind, type Parsed, plain, type Setting } from './kind.js';

const STYLES: Record<string, Intl.DateTimeFormatOptions> = {
  day: { dateStyle: 'medium' },
  short: { dateStyle: 'medium', timeStyle: 'short' },
  exact: { dateStyle: 'medium', timeStyle: 'medium' },
};

/** Making a format takes longer than a page may. */
const findFormat = memoize((name: string) => {
  const [style = '', locale, timeZone] = name.split(' ');
  return new Intl.DateTimeFormat(locale, { ...STYLES[style], timeZone });
});

/** The names under which ORMs keep when a row was made or changed. */
export const BOOKKEEPING =
  /^(?:date_?)?(?:created|updated|inserted|modified)(?:_?(?:at|on))?$|^last_?(?:updated?|modified)$/i;

export const zoneFor = ({ options }: Field, setting: Setting): string =>
  options.timeZone ?? setting.timeZone;

export const readStored = (column: Column, cell: string): Time | undefined =>
  parseTime(timeText(column, cell));

/** Reads a day or a time, and gives it to `spell`. */
export function parseWith(
  { column }: Field,
  typed: string,
  { say }: Setting,
  spell: (time: Time) => Parsed,
): Parsed {
  if (isCounted(column) && /^\d{9,13}$/.test(typed)) return { cell: typed };
  const time = /^(?!0000)\d/.test(typed) ? parseTime(typed) : undefined;
  if (!time) return { error: say('Enter a real date as year-month-day, such as 2026-03-31.') };
  const kept = { seconds: 0, milliseconds: 3, iso: 9 }[column.spelling ?? 'iso'];
  return /[1-9]/.test(time.fraction.slice(kept + 1))
    ? { error: say('This time has more digits than can be stored.') }
    : spell(time);
}

/** A time without a zone: what a clock showed. */
export const datetime: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'datetime',
  room: () => 'wide',

  // A row of SQLite's may say more or less than its column's type, so each is shown for what it is.
  show(field, cell, setting, detail) {
    const time = readStored(field.column, cell);
    if (!time) return cell;
    const format = (style: string, zone: string): string =>
      findFormat(`${style} ${setting.locale} ${zone}`).format(time.date);
    const zone = zoneFor(field, setting);
    if (time.hasOffset) return format(detail, zone) + (detail === 'exact' ? ` (${zone})` : '');
    const isDay = !time.hasClock || (detail === 'short' && time.date.getTime() % DAY === 0);
    return format(isDay ? 'day' : detail, 'UTC');
  },

  export: ({ column }, cell) => timeText(column, cell),
  edit: ({ column }, cell) => timeText(column, cell),
  control: () => ({ type: 'datetime-local' }),

  hint: (field, setting, value) =>
    typeof value === 'string' && parseTime(value)?.hasOffset
      ? zoneFor(field, setting)
      : setting.say('No time zone'),

  parse: (field, typed, setting) =>
    parseWith(field, typed, setting, ({ date, fraction, hasOffset }) => {
      const keepsOffset = hasOffset && !setting.dialect.supports.enforcesTypes;
      const category = keepsOffset ? 'instant' : 'datetime';
      return { cell: spellTime({ ...field.column, category }, date, fraction) };
    }),

  // ORMs keep these in UTC.
  suggest: ({ column }) =>
    BOOKKEEPING.test(column.name) ? new Date().toISOString().slice(0, 19) : undefined,

  isSame({ column }, ...cells) {
    const [given, stored] = cells.map((cell) => {
      const time = readStored(column, cell);
      return time ? `${time.date.getTime()} ${time.fraction.slice(4).replace(/0+$/, '')}` : cell;
    });
    return given === stored;
  },

  fromHook: (field, value, setting) =>
    value instanceof Date && !setting.dialect.supports.enforcesTypes
      ? spellTime(field.column, value)
      : plain.fromHook(field, value, setting),

  toSchema({ column }, cell) {
    const time = readStored(column, cell);
    return time ? [time.date, timeText(column, cell).replace(' ', 'T')] : [cell];
  },

  filter: {
    type: 'date',
    where({ column }, at, { range: { from, to } = {} }, { dialect: { values } }) {
      const end = to && to < '9999-12-31' && new Date(Date.parse(to) + DAY).toISOString();
      return [
        ...(from ? [values.compare(column, at, '>=', from)] : []),
        ...(end ? [values.compare(column, at, '<', end.slice(0, 10))] : []),
      ];
    },
  },
};
