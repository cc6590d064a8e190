import type { FieldType } from '../control.js';
import { checkbox } from './checkbox.js';
import { date } from './date.js';
import { datetimeLocal } from './datetime-local.js';
import { email } from './email.js';
import { file } from './file.js';
import { hidden } from './hidden.js';
import { number } from './number.js';
import { password } from './password.js';
import { range } from './range.js';
import { select } from './select.js';
import { color, month, text, time, url, week } from './text.js';
import { textarea } from './textarea.js';

const TYPES = new Map<string, FieldType>(
  Object.entries({
    checkbox,
    color,
    date,
    'datetime-local': datetimeLocal,
    email,
    file,
    hidden,
    month,
    number,
    password,
    range,
    select,
    textarea,
    time,
    url,
    week,
  }),
);

/** A type that needs nothing of its own, such as `tel`, acts as text. */
export const findFieldType = (name: string): FieldType => TYPES.get(name) ?? text;
