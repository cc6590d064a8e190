import { classify } from '../values/datum/classify.js';

/** A value that no text in a control can stand for. `Field` adds its own name to the message. */
export class Uneditable extends TypeError {}

/** A single value as a program writes it; `null` for none. */
export function scalarText(raw: unknown): string | null {
  if (Object.is(raw, -0)) return '-0';
  const value = classify(raw);
  switch (value.kind) {
    case 'nothing':
      return null;
    case 'boolean':
      return String(value.flag);
    case 'instant':
      return value.date.toISOString();
    case 'text':
    case 'number':
      return value.text;
    case 'binary':
      throw new Uneditable('binary data. Give it the type "file", or leave it out of the form');
    default:
      throw new Uneditable(
        `${value.kind === 'list' ? 'a list' : 'an object'}. Give it one value, such as an id, or use a textarea to edit JSON`,
      );
  }
}

/** What an HTML parser and UTF-8 leave of a text. */
export const sendable = (text: string): string => text.replace(/\0|\p{Surrogate}/gu, '\uFFFD');
