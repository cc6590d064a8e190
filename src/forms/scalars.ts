import type { Shape } from './shape.js';

/** Text that could mean more than one value of the type. It gets a message, and never a guess. */
export class Unreadable {
  constructor(readonly rule: 'number' | 'date') {}
}

const BOOLEANS = new Map([
  ...['on', 'true', '1', 'yes'].map((word) => [word, true] as const),
  ...['off', 'false', '0', 'no'].map((word) => [word, false] as const),
]);

function toNumber(text: string): number | undefined {
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return undefined;
  const value = Number(text);
  const isExact = /^[+-]?\d+$/.test(text) ? Number.isSafeInteger(value) : Number.isFinite(value);
  return isExact ? value : undefined;
}

function toDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ??
    [];
  const date = new Date(`${day}T${time}${zone}`);
  // Date would turn 30 February into 2 March.
  const isReal =
    !Number.isNaN(date.getTime()) && new Date(`${day}`).toISOString().startsWith(`${day}`);
  return isReal ? date : undefined;
}

/** Reads text as the type that its field expects. */
export function readScalar(text: string, shape: Shape): unknown {
  if (shape.takesText(text)) return text;
  const number = shape.allows('number') ? toNumber(text) : undefined;
  if (number !== undefined) return number;
  if (shape.allows('bigint') && /^[+-]?\d{1,100}$/.test(text)) return BigInt(text);
  if (shape.allows('boolean')) return BOOLEANS.get(text.toLowerCase()) ?? text;
  if (shape.allows('date')) return toDate(text) ?? new Unreadable('date');
  return shape.is('number') || shape.is('bigint') ? new Unreadable('number') : text;
}
