import { sql } from 'kysely';
import type { Dialect } from '../database/dialect.js';
import { type Cell, type Column, isDated, isNumeric, type Sql } from '../database/schema.js';
import { isYes } from './show.js';
import { parseTime, storedTime, timeOfDate, timeText } from './time.js';

/** A value of the type that the dialect's usual driver gives, except that no digit is lost. */
export function typedValue(column: Column, cell: Cell, { name }: Dialect): unknown {
  const { kind, type, spelling } = column;
  if (cell === null) return null;
  if (kind === 'boolean')
    return type === 'bool' && name === 'postgres'
      ? isYes(cell)
      : /^\d$/.test(cell)
        ? Number(cell)
        : cell;
  if (isNumeric(column)) {
    if (name === 'sqlite' ? Number.isNaN(Number(cell)) : kind === 'decimal' || type === 'int8')
      return cell;
    return /^-?\d+$/.test(cell) && kind !== 'float' && !Number.isSafeInteger(Number(cell))
      ? BigInt(cell)
      : Number(cell);
  }
  if (name === 'sqlite') return spelling && spelling !== 'iso' ? Number(cell) : cell;
  if (kind === 'json' && type.startsWith('json')) return JSON.parse(cell);
  // pg and mysql2 read a time without a zone in the process's.
  if (!isDated(column) || !/^(?:date|time)/.test(type)) return cell;
  return new Date(kind === 'date' ? `${cell}T00:00` : cell.replace(' ', 'T'));
}

/** Each form in which a schema may expect a value, the most likely first. */
export function readingsOf(column: Column, cell: string): unknown[] {
  if (column.kind === 'boolean') return [isYes(cell), Number(isYes(cell))];
  if (column.kind === 'json') return [JSON.parse(cell), cell];
  if (isNumeric(column))
    return [Number(cell), cell, ...(/^-?\d+$/.test(cell) ? [BigInt(cell)] : [])];
  const text = timeText(column, cell);
  const time = isDated(column) && parseTime(text);
  return time ? [time.date, text.replace(' ', 'T')] : [cell];
}

/** What a hook assigned, to be written. Anything but a plain value is left to the driver. */
export function assignedValue(column: Column, value: unknown, dialect: Dialect): Cell | Sql {
  if (value === null) return null;
  if (typeof Object(value).toOperationNode === 'function') return sql`${value}`;
  if (column.kind === 'json' && typeof value !== 'string') return JSON.stringify(value);
  if (typeof value === 'boolean') return (column.flags ?? ['0', '1'])[Number(value)] as string;
  if (value instanceof Date && (dialect.name === 'sqlite' || column.kind === 'instant'))
    return storedTime(column, timeOfDate(value));
  return typeof value === 'object' ? sql`${value}` : String(value);
}

/** Among content, the kit takes a plain object for a Renderable, unless it has a `toJSON`. */
export function markAsData(value: unknown): void {
  const pending = [value];
  for (const item of pending) {
    if (
      typeof item !== 'object' ||
      item === null ||
      item instanceof Date ||
      ArrayBuffer.isView(item)
    )
      continue;
    for (const member of Object.values(item)) pending.push(member);
    if (Object.getPrototypeOf(item) === Object.prototype)
      Object.defineProperty(item, 'toJSON', { value: () => ({ ...item }), configurable: true });
  }
}
