const DAY = 86_400_000;
const MAX_ZONES = 100;
const clocks = new Map<string, Intl.DateTimeFormat>();

/** Throws a RangeError that names the zone if there is no such. */
function offsetAt(time: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  let clock = clocks.get(timeZone);
  if (!clock) {
    clock = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    if (clocks.size >= MAX_ZONES) clocks.clear();
    clocks.set(timeZone, clock);
  }
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+−-])(\d+):(\d+)(?::(\d+))?$/.exec(clock.format(time)) ?? [];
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
export const wallText = (wall: Date): string =>
  wall.toISOString().replace(/(?::00\.000|\.000)?Z$/, '');
