import { DAY, instantOf, wallTime } from '../../../values/time.js';
import { keeping } from '../control.js';
import { timeInput } from '../time-input.js';

function isMidnight(instant: Date, zone: string): boolean {
  const start = Math.floor(wallTime(instant, zone).getTime() / DAY) * DAY;
  return instantOf(new Date(start), zone).instant.getTime() === instant.getTime();
}

let serverZone: string | undefined;

/** Drivers give a day as its midnight: Prisma in UTC, pg and mysql2 in the server's zone. */
function findMidnightZone(instant: Date, readersZone: string): string | undefined {
  serverZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  return ['UTC', readersZone, serverZone].find((zone) => isMidnight(instant, zone));
}

export const date = timeInput({
  pattern: /^\d{4}-\d\d-\d\d$/,
  // A day has no zone, unless its field says whose midnight the schema is to be given.
  zoneWhenEmpty: (field) => field.timeZone,
  show(stored, readersZone) {
    const own = stored.hasOffset ? findMidnightZone(stored.date, readersZone) : 'UTC';
    const zone = own ?? readersZone;
    const text = wallTime(stored.date, zone).toISOString().slice(0, 10);
    const isWhole = text === stored.text || (stored.isDate && own !== undefined);
    const note = { ...(zone !== 'UTC' && { zone }), ...(!isWhole && keeping(stored.text, [text])) };
    return { text, note };
  },
});
