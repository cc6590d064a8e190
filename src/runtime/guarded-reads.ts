import { field } from './calls.js';
import { guardedGet, read, readRequired } from './read.js';

const own = (value: unknown, holder: unknown, key: string): unknown =>
  key in Object.prototype ? guardedGet(holder, key) : value;

/**
 * Generated code reads a field itself, and hands the value to one of these functions. When keys have
 * been added to `Object.prototype` it is linked to these versions, which drop what came from there.
 */
export const guardedReads = {
  read: (value, holder, key) => read(own(value, holder, key), holder, key),
  readRequired: (value, holder, key) => readRequired(own(value, holder, key), holder, key),
  field: (value, holder, key, frame, host) =>
    field(own(value, holder, key), holder, key, frame, host),
} satisfies { read: typeof read; readRequired: typeof readRequired; field: typeof field };
