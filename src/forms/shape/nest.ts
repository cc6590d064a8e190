import { attachNotes } from '../../values/note.js';
import { clash, type Field, listItems } from './fields.js';
import { holdsJson } from './noted.js';
import type { Shape } from './shape.js';

const isBlank = (value: unknown): boolean => typeof value === 'string' && value.trim() === '';

/**
 * Among choices, a blank stands for none, and is dropped. Among typed rows it holds a position, and
 * dropping it would move the later values to other rows.
 */
function dropBlanks(items: unknown[], shape: Shape, isBareName: boolean): unknown[] {
  const item = shape.item(0);
  const areChoices =
    isBareName || items.length === 1 || item.has((schema) => schema.enum !== undefined);
  const isPositional =
    item.allows('null') || shape.has(({ prefixItems }) => prefixItems !== undefined);
  return areChoices && !isPositional ? items.filter((value) => !isBlank(value)) : items;
}

/** What the person typed, untouched, as the objects and arrays that the schema expects. */
export function nestValues(field: Field, shape: Shape, path: string[] = []): unknown {
  const { values, members } = field;
  const note = field.received?.note;
  if (values.length > 0 && members.size === 0) {
    // A hidden "off" before a checkbox of the same name.
    if (shape.is('boolean') || note?.as === 'flag') return values.at(-1);
    if (note && values.length === 1 && holdsJson(note, String(values[0]), shape)) return values[0];
    if (values.length === 1 && !shape.is('array')) return values[0];
    return note?.as === 'choice' ? values.filter(Boolean) : dropBlanks(values, shape, true);
  }

  const items = shape.is('object') || path.length === 0 ? undefined : listItems(field);
  if (values.length > 0 && !(items && values.every(isBlank))) throw clash(path.join('.'));
  if (items) {
    const list = items.map((item, index) =>
      nestValues(item, shape.item(index), [...path, `${index}`]),
    );
    const kept = dropBlanks(list, shape, false);
    // A blank with a note is an item of the record's list.
    if (kept.length < list.length && !items.some(({ received }) => received)) return kept;
    return attachNotes(
      list,
      items.map(({ received }, index) => [`${index}`, received]),
    );
  }

  const narrowed = shape.narrow((key) => members.get(key)?.values[0]);
  const group = Object.fromEntries(
    [...members].map(([key, member]) => [
      key,
      nestValues(member, narrowed.member(`${key}`), [...path, `${key}`]),
    ]),
  );
  return attachNotes(
    group,
    [...members].map(([key, { received }]) => [`${key}`, received]),
  );
}
