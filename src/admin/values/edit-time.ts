import { DAY, formatWallTime, instantOf, parseTime, wallTime } from '../../values/time.js';
import { type Edit, editText, keeping } from './edit.js';

/** Whether a control of this type keeps a text as it is. Browsers blank any other. */
export const holdsTime = (text: string, type: string): boolean =>
  text === '' ||
  ((type === 'date' ? /^\d{4}-\d\d-\d\d$/ : /^[\d-]{10}T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?$/).test(
    text,
  ) &&
    !/^0000|T24/.test(text) &&
    parseTime(text) !== undefined);

const dayOf = (wall: Date): string => wall.toISOString().slice(0, 10);

function isMidnight(instant: Date, zone: string): boolean {
  const start = Math.floor(wallTime(instant, zone).getTime() / DAY) * DAY;
  return instantOf(new Date(start), zone).instant.getTime() === instant.getTime();
}

let serverZone: string | undefined;

/** Drivers give a day as its midnight: Prisma in UTC, pg and mysql2 in the server's zone. */
function zoneOfDay(instant: Date, timeZone: string): string | undefined {
  serverZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
  return ['UTC', timeZone, serverZone].find((zone) => isMidnight(instant, zone));
}

function editDay(stored: string, isDate: boolean, timeZone: string): Edit | undefined {
  const parsed = parseTime(stored);
  if (!parsed) return undefined;
  const own = parsed.hasOffset ? zoneOfDay(parsed.date, timeZone) : 'UTC';
  const zone = own ?? timeZone;
  const text = dayOf(wallTime(parsed.date, zone));
  const isWhole = text === stored || (isDate && own !== undefined);
  const note = { ...(zone !== 'UTC' && { zone }), ...(!isWhole && keeping(stored, [text])) };
  return { text, note };
}

function editMoment(stored: string, isDate: boolean, timeZone: string): Edit | undefined {
  const parsed = parseTime(stored);
  if (!parsed) return undefined;
  // Text without an offset is a clock's reading, which no zone changes.
  const zone = parsed.hasOffset ? timeZone : 'UTC';
  const wall = wallTime(parsed.date, zone);
  const text = formatWallTime(new Date(wall.setUTCMilliseconds(0)));
  const as = isDate ? 'time' : 'iso';
  return { text, note: { ...(parsed.hasOffset && { as }), zone, ...keeping(stored, [text]) } };
}

/** A value in a `date` or `datetime-local` control. `stored` is `undefined` if it has none yet. */
export function editTime(
  stored: string | null | undefined,
  { isDate, type, timeZone }: { isDate: boolean; type: string; timeZone: string | undefined },
): Edit {
  if (!stored) {
    const zone = timeZone !== undefined && { zone: timeZone };
    return { text: '', note: { ...zone, ...(stored !== undefined && keeping(stored, [])) } };
  }
  const edit = /^\d{4}-/.test(stored)
    ? (type === 'date' ? editDay : editMoment)(stored, isDate, timeZone ?? 'UTC')
    : undefined;
  if (edit && holdsTime(edit.text, type)) return edit;
  const asText = editText(stored, 'text');
  return { ...asText, type: asText.type ?? 'text' };
}
