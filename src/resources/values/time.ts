import type { Column } from '../database/schema.js';

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(\.\d+)?)? ?(Z|[+-]\d\d:\d\d)?)?$/;
const DAY = 86_400_000;

export interface Time {
  /** Without an offset, its UTC fields are those written. */
  date: Date;
  /** The digits after the second's point, which may be more than a Date keeps. */
  fraction: string;
  hasClock: boolean;
  hasOffset: boolean;
}

export function parseTime(text: string): Time | undefined {
  const [, day, clock, seconds = '00', fraction = '', offset] = TIME.exec(text) ?? [];
  const date = new Date(`${day}T${clock ?? '00:00'}:${seconds}${fraction}${offset ?? 'Z'}`);
  // A Date would take 30 February for a day in March.
  if (
    !day ||
    day < '0001' ||
    Number.isNaN(date.getTime()) ||
    !new Date(day).toJSON().startsWith(day)
  )
    return undefined;
  return { date, fraction, hasClock: clock !== undefined, hasOffset: offset !== undefined };
}

export const nextDay = (day: string): string =>
  new Date(Date.parse(day) + DAY).toISOString().slice(0, 10);

/** A stored time as text, also where it is kept as a count since 1970. */
export function timeText({ spelling }: Column, cell: string): string {
  if (cell === '' || (spelling !== 'seconds' && spelling !== 'milliseconds')) return cell;
  return new Date(Number(cell) * (spelling === 'seconds' ? 1000 : 1)).toJSON() ?? cell;
}

/** A time as its column spells it. */
export function storedTime(
  { kind, spelling }: Column,
  { date, fraction }: Pick<Time, 'date' | 'fraction'>,
): string {
  if (spelling === 'milliseconds') return String(date.getTime());
  if (spelling === 'seconds') return String(Math.floor(date.getTime() / 1000));
  const [day = '', clock = ''] = date.toISOString().split(/[T.]/);
  if (kind === 'date') return day;
  if (spelling === 'iso' && kind === 'instant') return `${day}T${clock}${fraction || '.000'}Z`;
  return `${day}${spelling ? 'T' : ' '}${clock}${/[1-9]/.test(fraction) ? fraction : ''}${kind === 'instant' ? 'Z' : ''}`;
}

export const timeOfDate = (date: Date): Pick<Time, 'date' | 'fraction'> => ({
  date,
  fraction: date.toISOString().slice(-5, -1),
});

/** The moment at which a zone's clocks show a time: of two, that with the offset of `was`, or the first. There is none if they skip it. */
export function momentOf(reading: Date, timeZone: string, was?: Date): Date | undefined {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const lead = (moment: number): number => {
    const [sign, ...parts] =
      format
        .format(moment)
        .split('GMT')[1]
        ?.match(/[+−-]|\d+/g) ?? [];
    const seconds = parts.reduce((sum, part, index) => sum + Number(part) * 60 ** (2 - index), 0);
    return seconds * (sign === '+' ? 1000 : -1000);
  };
  const shown = reading.getTime();
  const moment = [was?.getTime() ?? shown - DAY, shown - DAY, shown + DAY]
    .map((near) => shown - lead(near))
    .find((it) => it + lead(it) === shown);
  return moment === undefined ? undefined : new Date(moment);
}
