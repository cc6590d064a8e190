import { memoize } from '../support/memoize.js';

export const DAY = 86_400_000;

const TIME =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(\.\d+)?)? ?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/;

export interface Time {
  /** Without an offset, its UTC fields are those written. */
  readonly date: Date;
  /** The second's fraction with its point, or `''`. It may have more digits than a Date keeps. */
  readonly fraction: string;
  readonly hasClock: boolean;
  readonly hasOffset: boolean;
}

/** As `Date` does, this takes 30 February for a day in March. */
function parseLeniently(text: string): Time | undefined {
  const [, day, clock, seconds = ':00', fraction = '', utc, hours, minutes = '00'] =
    TIME.exec(text) ?? [];
  if (!day) return undefined;
  const offset = hours ? `${hours}:${minutes}` : 'Z';
  const date = new Date(`${day}T${clock ?? '00:00'}${seconds}${fraction}${offset}`);
  if (Number.isNaN(date.getTime())) return undefined;
  return { date, fraction, hasClock: !!clock, hasOffset: !!(utc ?? hours) };
}

/** Reads ISO 8601 and SQL's spelling of it. Others, such as 01/02/2026, mean different days to different people. */
export function parseTime(text: string): Time | undefined {
  const time = parseLeniently(text);
  if (!time) return undefined;
  const [day = ''] = text.split(/[T ]/, 1);
  return new Date(day).toJSON()?.startsWith(day) ? time : undefined;
}

/** Milliseconds since 1970, with their fraction, by which to order ISO 8601 or SQL text; or `NaN`. */
export function parseTimestamp(text: string): number {
  const time = /^\d{4}-/.test(text) && parseLeniently(text.toUpperCase());
  return time ? time.date.setUTCMilliseconds(0) + Number(time.fraction) * 1000 : Number.NaN;
}

const CLOCK = /^(-?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?$/;

/** The seconds in a SQL time, which in MySQL may be negative or longer than a day. */
export function parseDuration(text: string): number | undefined {
  const [, minus, hours, minutes, seconds = '0'] = CLOCK.exec(text) ?? [];
  if (hours === undefined) return undefined;
  return (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * (minus ? -1 : 1);
}

const offsetFormat = memoize(
  (timeZone: string) => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
);

/** Throws a RangeError that names the zone if there is no such. */
function offsetAt(time: number, zone: string): number {
  if (zone === 'UTC') return 0;
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+−-])(\d+):(\d+)(?::(\d+))?$/.exec(offsetFormat(zone).format(time)) ?? [];
  return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
}

export function isZone(name: string): boolean {
  try {
    return Number.isFinite(offsetAt(0, name));
  } catch {
    return false;
  }
}

/** What clocks in a zone show at an instant, as a Date whose UTC fields say so. */
export const wallTime = (instant: Date, zone: string): Date =>
  new Date(instant.getTime() + offsetAt(instant.getTime(), zone));

/**
 * The instant at which clocks in a zone show a time. If they are put back and show it twice, it is the
 * one with the offset of `was`, or else the first. If they jump over it, it is moved on by the jump.
 */
export function instantOf(
  wall: Date,
  zone: string,
  was?: Date,
): { instant: Date; isSkipped: boolean } {
  const time = wall.getTime();
  const [before, after] = [time - DAY, time + DAY].map((near) => time - offsetAt(near, zone));
  const kept = was ? [time - offsetAt(was.getTime(), zone)] : [];
  const found = [...kept, before, after].find(
    (candidate = 0) => candidate + offsetAt(candidate, zone) === time,
  );
  return { instant: new Date(found ?? (before as number)), isSkipped: found === undefined };
}

/** A Date's UTC fields as a `datetime-local` control writes them, without seconds that are zero. */
export const formatWallTime = (wall: Date): string =>
  wall.toISOString().replace(/(?::00\.000|\.000)?Z$/, '');

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));

/** `toISOString` for the years 0 to 9999, in a fraction of its time. */
export function formatIso(date: Date): string {
  const [year, milliseconds] = [date.getUTCFullYear(), date.getUTCMilliseconds()];
  const day = `${TWO_DIGITS[Math.floor(year / 100)]}${TWO_DIGITS[year % 100]}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
  const clock = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}:${TWO_DIGITS[date.getUTCSeconds()]}`;
  return `${day}T${clock}.${Math.floor(milliseconds / 100)}${TWO_DIGITS[milliseconds % 100]}Z`;
}

/** ISO 8601 on a zone's clock. It has no seconds in an offset, so those are left out of both. */
export function formatIsoInZone(date: Date, zone: string): string {
  const minutes = Math.trunc(offsetAt(date.getTime(), zone) / 60_000);
  const wall = minutes !== 0 && new Date(date.getTime() + minutes * 60_000).toJSON();
  if (!wall) return date.toISOString();
  const size = Math.abs(minutes);
  const offset = `${TWO_DIGITS[Math.floor(size / 60)]}:${TWO_DIGITS[size % 60]}`;
  return wall.replace('Z', (minutes < 0 ? '-' : '+') + offset);
}
