// A form's values, in which a dot in a field's name goes a level down.
import type { Data } from '../database/database.js';

export const memberAt = (values: unknown, field: string): unknown =>
  field
    .split('.')
    .reduce(
      (holder, name) => (Object.hasOwn(Object(holder), name) ? (holder as Data)[name] : undefined),
      values,
    );

/** A field's text: `null` if it is blank, and `undefined` if it was not sent. */
export function postedText(values: unknown, field: string): string | null | undefined {
  const member = memberAt(values, field);
  // A ticked box comes after its hidden "off".
  const value = Array.isArray(member) ? member.at(-1) : member;
  if (value === undefined || value === null) return value;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Values by field name, as nested groups. */
export function nest(entries: [string, unknown][]): Data {
  const values: Data = {};
  for (const [field, value] of entries) {
    const steps = field.split('.');
    const name = steps.pop() as string;
    const holder = steps.reduce((group, step) => {
      if (!Object.hasOwn(group, step)) group[step] = {};
      return group[step] as Data;
    }, values);
    holder[name] = value;
  }
  return values;
}
