import { jsonable } from '../../html/markup.js';

/** Mends what drivers return without a `toJSON`: bson's Long would be two halves, and libsql's blob `{}`. */
export function driverValue(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof ArrayBuffer) return { type: 'Buffer', data: [...new Uint8Array(value)] };
  // By a method, which no parsed JSON has.
  return typeof Object(value).getHighBits === 'function' ? String(value) : value;
}

/** For formats in which all is text, so that no number needs JSON's wrapping, or to become its `null`. */
export function textualValue(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  const { $numberDecimal, $timestamp } = Object(value);
  const digits: unknown = $numberDecimal ?? $timestamp;
  const isWrapped = typeof digits === 'string' && Object.keys(Object(value)).length === 1;
  return isWrapped ? digits : driverValue(value);
}

export const jsonOf = (value: unknown, mend = driverValue, indent?: number): string =>
  JSON.stringify(value, (key, member) => jsonable(key, mend(member)), indent) ?? 'null';
