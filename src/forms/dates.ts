import { Unreadable } from './unreadable.js';
import { instantOf } from './zones.js';

const DATE_TEXT =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/;

export interface DateText {
  /** Without an offset, its UTC fields are those written. */
  readonly date: Date;
  readonly hasTime: boolean;
  readonly hasOffset: boolean;
}

/** Reads ISO 8601 and SQL's spelling of it. Others, such as 01/02/2026, mean different days to different people. */
export function parseDateText(text: string): DateText | undefined {
  const [, day, time, utc, hours, minutes = '00'] = DATE_TEXT.exec(text) ?? [];
  const date = new Date(`${day}T${time ?? '00:00'}${hours ? `${hours}:${minutes}` : 'Z'}`);
  // Date would turn 30 February into 2 March.
  const isReal = !Number.isNaN(date.getTime()) && new Date(`${day}`).toJSON()?.startsWith(`${day}`);
  return isReal ? { date, hasTime: !!time, hasOffset: !!(utc ?? hours) } : undefined;
}

/** The zones in which to read a time, and a day alone, that name no offset. Default: UTC. */
export interface Zones {
  readonly time?: string | undefined;
  readonly day?: string | undefined;
  /** The value that was edited, whose offset settles a time that the clocks show twice. */
  readonly was?: Date | undefined;
}

export function readDate(text: string, zones: Zones): Date | Unreadable {
  const parsed = parseDateText(text);
  if (!parsed) return new Unreadable('date');
  const zone = parsed.hasTime ? zones.time : zones.day;
  if (parsed.hasOffset || !zone) return parsed.date;
  // No zone's rules reach the last days that a Date can hold.
  if (!/^\d/.test(text)) return new Unreadable('date');
  const { instant, isSkipped } = instantOf(
    parsed.date,
    zone,
    parsed.hasTime ? zones.was : undefined,
  );
  return isSkipped && parsed.hasTime ? new Unreadable('skippedTime', { zone }) : instant;
}
