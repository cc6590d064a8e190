import { type Column, isDated } from '../database/schema.js';
import type { Attribute } from '../model/resource.js';
import { parseTime, timeText } from './time.js';

/** Made once, since making a format takes longer than a page may. */
export function formatsFor(locale: string, timeZone: string) {
  const time = (zone: string, timeStyle?: 'short' | 'medium') =>
    new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle, timeZone: zone });
  const number = new Intl.NumberFormat(locale, { numberingSystem: 'latn' });
  return {
    day: time('UTC'),
    reading: { short: time('UTC', 'short'), exact: time('UTC', 'medium') },
    moment: { short: time(timeZone, 'short'), exact: time(timeZone, 'medium') },
    number,
    point: number.formatToParts(0.5).find(({ type }) => type === 'decimal')?.value ?? '.',
  };
}

export type Formats = ReturnType<typeof formatsFor>;

export const isYes = (cell: string): boolean => !/^(?:0|f|false|n|no|off|)$/i.test(cell);

/** SQLite drops the zeros at a decimal's end. */
export function withScale({ scale = 0 }: Column, cell: string): string {
  const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(cell) ?? [];
  return whole && scale > fraction.length ? `${whole}.${fraction.padEnd(scale, '0')}` : cell;
}

function figure(text: string, { number, point }: Formats): string {
  const [, sign, whole, fraction] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  return whole ? `${sign}${number.format(BigInt(whole))}${fraction ? point + fraction : ''}` : text;
}

/** The text of the option that a value stands for. */
export function optionText({ options }: Attribute, cell: string): string | undefined {
  const found = options.options?.find(
    (option) => typeof option !== 'string' && String(option.value) === cell,
  );
  return typeof found === 'object' ? found.text : undefined;
}

/** A value in the reader's language. Whole numbers stay bare, since they are often ids and years. */
export function showCell(
  column: Column,
  cell: string,
  formats: Formats,
  detail: 'short' | 'exact' = 'short',
): string {
  if (column.identifies && !isDated(column)) return cell;
  if (column.kind === 'decimal' || column.kind === 'float')
    return figure(withScale(column, cell), formats);
  const time = isDated(column) ? parseTime(timeText(column, cell)) : undefined;
  if (!time) return cell;
  if (time.hasOffset) return formats.moment[detail].format(time.date);
  const isMidnight = time.date.getTime() % 86_400_000 === 0;
  return (
    !time.hasClock || (isMidnight && detail === 'short') ? formats.day : formats.reading[detail]
  ).format(time.date);
}

/** A value for a spreadsheet or a program to read. */
export const exportCell = (column: Column, cell: string): string =>
  column.kind === 'boolean' && /^[01tf]$/.test(cell)
    ? String(isYes(cell))
    : timeText(column, withScale(column, cell));
