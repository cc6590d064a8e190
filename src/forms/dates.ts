import { instantOf, parseTime } from '../values/time.js';
import { Unreadable } from './unreadable.js';

/** The zones in which to read a time, and a day alone, that name no offset. Default: UTC. */
export interface Zones {
  readonly time?: string | undefined;
  readonly day?: string | undefined;
  /** The value that was edited, whose offset settles a time that the clocks show twice. */
  readonly was?: Date | undefined;
}

export function readDate(text: string, zones: Zones): Date | Unreadable {
  const parsed = parseTime(text);
  if (!parsed) return new Unreadable('date');
  const zone = parsed.hasClock ? zones.time : zones.day;
  if (parsed.hasOffset || !zone) return parsed.date;
  // No zone's rules reach the last days that a Date can hold.
  if (!/^\d/.test(text)) return new Unreadable('date');
  const { instant, isSkipped } = instantOf(
    parsed.date,
    zone,
    parsed.hasClock ? zones.was : undefined,
  );
  return isSkipped && parsed.hasClock ? new Unreadable('skippedTime', { zone }) : instant;
}
