import { toHex } from '../../support/bytes.js';
import { settled } from '../../support/promises.js';
import { plainNotation } from '../decimal.js';

/** What a value is to the kit, whichever driver or ORM it came from. */
export type Value =
  | { kind: 'nothing' }
  /** Also a string that looks like a number or a date, and any object with a text of its own. */
  | { kind: 'text'; text: string }
  /** Every digit, without an exponent; or `NaN`, `Infinity` or `-Infinity`. */
  | { kind: 'number'; text: string }
  | { kind: 'boolean'; flag: boolean }
  | { kind: 'instant'; date: Date }
  | { kind: 'list'; items: readonly unknown[] }
  /** A copy that `JSON.stringify` writes without failing. */
  | { kind: 'json'; json: object }
  | { kind: 'binary'; bytes: Uint8Array };

/** A value whose members are still as they were given. */
type Shallow = Exclude<Value, { kind: 'json' }> | { kind: 'record'; members: object };

type Members = Record<string, unknown>;

const BSON_NUMBERS: unknown[] = ['Decimal128', 'Double', 'Int32', 'Long'];
const BSON_UUID = 4;

/** Types are told by their methods, which no parsed JSON has and which need no import. */
const call = (object: object, method: string): unknown => {
  const member = (object as Members)[method];
  return typeof member === 'function' ? member.call(object) : undefined;
};

const has = (object: object, method: string): boolean =>
  typeof (object as Members)[method] === 'function';

/** Unlike `instanceof`, this knows the objects of another realm, such as Jest's. */
const builtInTag = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function classifyNumber(text: string): Shallow {
  const plain = plainNotation(text);
  return plain === undefined ? { kind: 'text', text } : { kind: 'number', text: plain };
}

const INVALID_DATE = 'Invalid Date';

const classifyDate = (date: Date): Shallow =>
  Number.isNaN(date.getTime()) ? { kind: 'text', text: INVALID_DATE } : { kind: 'instant', date };

function builtIn(raw: object): Shallow | undefined {
  if (Array.isArray(raw)) return { kind: 'list', items: raw };
  const tag = builtInTag(raw);
  if (tag === 'Date') return classifyDate(raw as Date);
  if (tag === 'Set') return { kind: 'list', items: [...(raw as Set<unknown>)] };
  if (tag === 'Map') return { kind: 'record', members: Object.fromEntries(raw as Map<string, 0>) };
  if (tag.endsWith('ArrayBuffer'))
    return { kind: 'binary', bytes: new Uint8Array(raw as ArrayBuffer) };
  if (!ArrayBuffer.isView(raw)) return undefined;
  return tag === 'Uint8Array' || tag === 'DataView'
    ? { kind: 'binary', bytes: new Uint8Array(raw.buffer, raw.byteOffset, raw.byteLength) }
    : { kind: 'list', items: [...(raw as Float32Array)] };
}

function bsonBinary({ buffer, position, sub_type }: Members): Shallow {
  const bytes = (buffer as Uint8Array).subarray(0, position as number);
  return sub_type === BSON_UUID && bytes.length === 16
    ? { kind: 'text', text: toHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') }
    : { kind: 'binary', bytes };
}

/** The seconds in each, as PostgreSQL counts them when it compares intervals. */
const INTERVAL_UNITS = Object.entries({
  years: 360 * 86_400,
  months: 30 * 86_400,
  days: 86_400,
  hours: 3600,
  minutes: 60,
  seconds: 1,
  milliseconds: 0.001,
});

const isInterval = (raw: unknown): raw is Members =>
  isObject(raw) && has(raw, 'toPostgres') && has(raw, 'toISO');

/** How long one of pg's intervals is. */
export const intervalSeconds = (raw: unknown): number | undefined =>
  isInterval(raw)
    ? INTERVAL_UNITS.reduce((sum, [unit, seconds]) => sum + Number(raw[unit] ?? 0) * seconds, 0)
    : undefined;

/** pg writes an interval's smallest unit first. PostgreSQL reads either order; people read this one. */
function intervalText(raw: object): string {
  const text = String(call(raw, 'toPostgres'));
  const parts = text.match(/\S+ [a-z]+/g) ?? [text];
  const place = (part: string): number => INTERVAL_UNITS.findIndex(([unit]) => part.endsWith(unit));
  return parts.sort((a, b) => place(a) - place(b)).join(' ');
}

function ownText(raw: object): string | undefined {
  const text = call(raw, 'toString');
  return typeof text === 'string' && !/^\[object .*\]$/.test(text) ? text : undefined;
}

function fromLibrary(raw: object): Shallow {
  const { _bsontype: bsonType, buffer } = settled(raw) as Members;
  if (bsonType === 'Binary' && ArrayBuffer.isView(buffer)) return bsonBinary(raw as Members);
  const date = call(raw, 'toJSDate') ?? call(raw, 'toDate');
  if (builtInTag(date) === 'Date') return classifyDate(date as Date);
  if (isInterval(raw)) return { kind: 'text', text: intervalText(raw) };
  // A Mongoose document's own text is meant for the console.
  const document = has(raw, 'toObject') ? call(raw, 'toJSON') : undefined;
  const text = isObject(document) ? undefined : ownText(raw);
  if (text !== undefined) {
    const isNumber = has(raw, 'toFixed') || BSON_NUMBERS.includes(bsonType);
    return isNumber ? classifyNumber(text) : { kind: 'text', text };
  }
  const data = has(raw, 'toJSON') ? (document ?? call(raw, 'toJSON')) : raw;
  return isObject(data) ? (builtIn(data) ?? { kind: 'record', members: data }) : shallow(data);
}

function shallow(raw: unknown): Shallow {
  if (typeof raw === 'string') return { kind: 'text', text: raw };
  if (typeof raw === 'number' || typeof raw === 'bigint') {
    const text = String(raw);
    return text.includes('e') ? classifyNumber(text) : { kind: 'number', text };
  }
  if (typeof raw === 'boolean') return { kind: 'boolean', flag: raw };
  if (typeof raw === 'symbol') return { kind: 'text', text: String(raw) };
  return isObject(raw) ? (builtIn(raw) ?? fromLibrary(raw)) : { kind: 'nothing' };
}

export function isInvalidDate(raw: unknown): boolean {
  const value = isObject(raw) ? shallow(raw) : undefined;
  return value?.kind === 'text' && value.text === INVALID_DATE;
}

/** Deeper than real data goes, and far from the end of the stack. */
const MAX_DEPTH = 200;

/** A value as JSON can hold it: what would lose digits or meaning there becomes text. */
export function plainData(raw: unknown, holders: readonly unknown[] = []): unknown {
  if (!isObject(raw)) return typeof raw === 'bigint' ? String(raw) : raw;
  if (holders.includes(raw) || holders.length > MAX_DEPTH) return '…';
  const value = shallow(raw);
  switch (value.kind) {
    case 'nothing':
      return null;
    case 'boolean':
      return value.flag;
    case 'instant':
      return value.date.toISOString();
    case 'binary':
      return `0x${toHex(value.bytes)}`;
    case 'list':
      return Array.from(value.items, (item) => plainData(item, [...holders, raw]));
    case 'record':
      return plainMembers(value.members, [...holders, raw]);
    default:
      return typeof call(raw, 'valueOf') === 'number' && value.kind === 'number'
        ? Number(value.text)
        : value.text;
  }
}

const plainMembers = (members: object, holders: readonly unknown[]): object =>
  Object.fromEntries(
    Object.entries(members)
      .filter(([, member]) => typeof member !== 'function')
      .map(([key, member]) => [key, plainData(member, holders)]),
  );

/** Says what a value is. Everything that shows, edits, sorts, searches or exports one starts here. */
export function classify(raw: unknown): Value {
  const value = shallow(raw);
  return value.kind === 'record'
    ? { kind: 'json', json: plainMembers(value.members, [raw]) }
    : value;
}
