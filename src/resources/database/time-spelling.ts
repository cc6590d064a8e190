import type { TypeFacts } from './schema.js';

/** A count of seconds since 1970 has at most ten digits until the year 2286. */
export const SECONDS = /^-?\d{1,10}(?:\.\d+)?$/;

export const isCounted = ({ spelling }: TypeFacts): boolean =>
  spelling === 'seconds' || spelling === 'milliseconds';

/** A stored time as text, also where it is kept as a count since 1970. */
export function timeText(column: TypeFacts, cell: string): string {
  if (!(isCounted(column) || column.isMixed) || !/^-?\d+(?:\.\d+)?$/.test(cell)) return cell;
  const isSeconds = column.isMixed ? SECONDS.test(cell) : column.spelling === 'seconds';
  return new Date(Number(cell) * (isSeconds ? 1000 : 1)).toJSON() ?? cell;
}

/** A time as its column spells it. `fraction` has the digits of a second that a Date cannot keep. */
export function spellTime(
  { category, spelling, fractionDigits = 0 }: TypeFacts,
  date: Date,
  fraction = date.toISOString().slice(-5, -1),
): string {
  if (spelling === 'milliseconds') return String(date.getTime());
  if (spelling === 'seconds') return String(Math.floor(date.getTime() / 1000));
  const [day = '', clock = ''] = date.toISOString().split(/[T.]/);
  if (category === 'date') return day;
  const zone = category === 'instant' ? 'Z' : '';
  const padded = `.${fraction.slice(1).padEnd(fractionDigits, '0')}`;
  if (spelling === 'iso' && zone) return `${day}T${clock}${padded.padEnd(fraction ? 0 : 4, '0')}Z`;
  return `${day}${spelling ? 'T' : ' '}${clock}${/[1-9]/.test(fraction) ? padded : ''}${zone}`;
}
