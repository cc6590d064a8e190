// The types that are a plain input, and differ only in which texts a browser keeps.

import type { FieldType } from '../control.js';
import { textInput } from '../input.js';

const matching = (pattern: RegExp): FieldType => textInput({ holds: (text) => pattern.test(text) });

export const text = textInput();
export const url = textInput({ trims: true });
export const color = matching(/^#[\da-f]{6}$/);
export const month = matching(/^(?:(?!0000)\d{4}-(?:0[1-9]|1[0-2]))?$/);
export const week = matching(/^(?:(?!0000)\d{4}-W(?:0[1-9]|[1-4]\d|5[0-2]))?$/);
export const time = matching(/^(?:(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3})?)?)?$/);
