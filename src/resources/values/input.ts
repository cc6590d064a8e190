import { type Cell, type Column, isDated, isNumeric } from '../database/schema.js';
import type { Attribute } from '../model/resource.js';
import type { Site } from '../visit.js';
import { isYes, withScale } from './show.js';
import { momentOf, parseTime, storedTime, timeText } from './time.js';

/** A stored value as its field is given it. */
export function formText(column: Column, cell: Cell): Cell {
  if (cell === null || column.identifies) return cell;
  if (column.kind === 'boolean') return isYes(cell) ? '1' : '0';
  return timeText(column, withScale(column, cell));
}

export type Reading = { cell: Cell } | { error: string };

/** A number in plain notation, without the zeros that say nothing. */
function partsOf(text: string): { sign: string; whole: string; fraction: string } | undefined {
  const [, sign, before = '', after = '', power = 0] =
    /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i.exec(text) ?? [];
  if (sign === undefined) return undefined;
  const point = before.length + Number(power);
  const digits = '0'.repeat(Math.max(0, -point)) + (before + after).padEnd(point, '0');
  const whole = digits.slice(0, Math.max(0, point)).replace(/^0+/, '');
  const fraction = digits.slice(Math.max(0, point)).replace(/0+$/, '');
  return { sign: sign === '-' && (whole || fraction) ? sign : '', whole, fraction };
}

const MAX_DIGITS = 2000;

function readNumber(column: Column, typed: string, { say, dialect, formats }: Site): Reading {
  // Where the comma groups thousands, the form leaves it in.
  const isGrouped = formats.point === '.' && /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(typed);
  const parts =
    typed.length <= MAX_DIGITS ? partsOf(isGrouped ? typed.replaceAll(',', '') : typed) : undefined;
  const { kind, range, precision = Number.POSITIVE_INFINITY, scale } = column;
  if (!parts || (kind === 'integer' && parts.fraction))
    return {
      error:
        kind === 'integer'
          ? say('Enter a whole number.')
          : say('Enter a number, such as {example}.', { example: `1234${formats.point}5` }),
    };
  const { sign, whole, fraction } = parts;
  const cell = `${sign}${whole || 0}${fraction && `.${fraction}`}`;
  const tooLong = { error: say('This number has more digits than can be stored.') };
  if (kind === 'float')
    return Number.isFinite(Number(cell)) ? { cell: String(Number(cell)) } : tooLong;
  if (kind === 'integer' && range && (BigInt(cell) < range[0] || BigInt(cell) > range[1]))
    return {
      error: say('Enter a number from {min} to {max}.', { min: `${range[0]}`, max: `${range[1]}` }),
    };
  if (scale !== undefined && fraction.length > scale)
    return {
      error:
        scale === 0
          ? say('Enter a whole number.')
          : say('Enter at most {count} decimal places.', { count: scale }),
    };
  if (whole.length > precision - (scale ?? 0)) return tooLong;
  // SQLite keeps a decimal as a 64-bit integer if it is one, and otherwise as a double.
  const isDouble =
    dialect.name === 'sqlite' && kind === 'decimal' && (fraction !== '' || whole.length > 18);
  const kept = isDouble ? partsOf(String(Number(cell))) : parts;
  return kept?.whole === whole && kept.fraction === fraction ? { cell } : tooLong;
}

function readTime(
  { column, options }: Attribute,
  text: string,
  { say, timeZone, dialect }: Site,
  stored: Cell,
): Reading {
  const time = parseTime(text);
  if (!time) return { error: say('Enter a real date as year-month-day, such as 2026-03-31.') };
  // A row of SQLite's may say more than its column's type, and must not lose that.
  const saysMore =
    column.kind !== 'instant' && (time.hasOffset || (column.kind === 'date' && time.hasClock));
  if (saysMore && dialect.name === 'sqlite')
    return { cell: storedTime({ ...column, kind: time.hasOffset ? 'instant' : 'datetime' }, time) };
  if (column.kind !== 'instant' || time.hasOffset) return { cell: storedTime(column, time) };
  const zone = options.timeZone ?? timeZone;
  const date = momentOf(time.date, zone, parseTime(timeText(column, stored ?? ''))?.date);
  return date
    ? { cell: storedTime(column, { ...time, date }) }
    : { error: say('There is no such time in {zone}: the clocks go forward then.', { zone }) };
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Checks a person's text against its column, since databases would round or cut it, or take anything. */
export function readText(attribute: Attribute, text: string, site: Site, stored: Cell): Reading {
  const { column, options, reference } = attribute;
  const { kind, length, flags = ['0', '1'] } = column;
  const { say } = site;
  const invalid = { error: say('This value is not valid.') };
  if (text.includes('\0')) return invalid;
  const choices =
    options.options?.map((it) => String(typeof it === 'string' ? it : it.value)) ?? column.choices;
  if (choices && !choices.includes(text)) return { error: say('Choose one of the options.') };
  if (reference) return { cell: text };
  if (kind === 'boolean')
    return /^(?:[01]|on|off|true|false|yes|no)$/i.test(text)
      ? { cell: flags[Number(isYes(text))] as string }
      : invalid;
  if (isNumeric(column)) return readNumber(column, text, site);
  if (isDated(column)) return readTime(attribute, text, site, stored);
  if (kind === 'time' && !/^-?\d{1,3}:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?$/.test(text))
    return { error: say('Enter a time, such as 14:30.') };
  if (kind === 'json' && !isJson(text)) return { error: say('Enter valid JSON.') };
  if (length !== undefined && text.length > length && [...text].length > length)
    return { error: say('Enter at most {count} characters.', { count: length }) };
  return { cell: text };
}
