import { Uneditable } from '../scalar.js';

const MAX_JSON_DEPTH = 100;

/** What JSON would change or drop in a value, if anything. */
function unlikeJson(raw: unknown, depth = 0): string | undefined {
  if (typeof raw === 'number') return Number.isFinite(raw) ? undefined : String(raw);
  if (raw === null || typeof raw === 'string' || typeof raw === 'boolean') return undefined;
  if (typeof raw !== 'object') return `a value of the type ${typeof raw}`;
  if (depth >= MAX_JSON_DEPTH) return `more than ${MAX_JSON_DEPTH} levels`;
  if (Object.hasOwn(raw, '__proto__')) return 'the key __proto__';
  const prototype = Object.getPrototypeOf(raw);
  const isPlain = Array.isArray(raw) || !prototype || !Object.getPrototypeOf(prototype);
  if (!isPlain) return `an instance of ${prototype.constructor?.name}`;
  const members = Array.isArray(raw) ? raw : Object.values(raw).filter((x) => x !== undefined);
  for (const member of members) {
    const found = unlikeJson(member, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** An object or a list as text to edit. It throws for one that would not come back the same. */
export function toEditableJson(raw: unknown, indent: number | undefined): string {
  const found = unlikeJson(raw);
  if (!found) return JSON.stringify(raw, undefined, indent);
  throw new Uneditable(
    `an object or list with ${found}, which JSON would change. Give its members fields of their own`,
  );
}
