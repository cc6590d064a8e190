const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(\.\d+)? ?(?:Z|([+-]\d\d):?(\d\d)?)?)?$/i;

const CLOCK = /^(-?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?$/;

/** Milliseconds since 1970 of ISO 8601 or SQL text, which is UTC unless it names an offset; or `NaN`. */
export function timestampOf(text: string): number {
  const [, day, time = '00:00', fraction = '0', hours = '+00', minutes = '00'] =
    TIMESTAMP.exec(text) ?? [];
  return day
    ? Date.parse(`${day}T${time}${hours}:${minutes}`) + Number(fraction) * 1000
    : Number.NaN;
}

/** The seconds in a SQL time, which in MySQL may be negative or longer than a day. */
export function clockSeconds(text: string): number | undefined {
  const [, minus, hours, minutes, seconds = '0'] = CLOCK.exec(text) ?? [];
  if (hours === undefined) return undefined;
  return (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * (minus ? -1 : 1);
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));

/** `toISOString` for the years 0 to 9999, in a fraction of its time. */
export function isoText(date: Date): string {
  const [year, milliseconds] = [date.getUTCFullYear(), date.getUTCMilliseconds()];
  const day = `${TWO_DIGITS[Math.floor(year / 100)]}${TWO_DIGITS[year % 100]}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
  const clock = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}:${TWO_DIGITS[date.getUTCSeconds()]}`;
  return `${day}T${clock}.${Math.floor(milliseconds / 100)}${TWO_DIGITS[milliseconds % 100]}Z`;
}
