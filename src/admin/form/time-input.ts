import type { Locals } from '../../index.js';
import { classify } from '../../values/datum/classify.js';
import { parseTime, type Time } from '../../values/time.js';
import { scalarText } from '../scalar.js';
import { type FieldType, keeping } from './control.js';
import type { FieldOptions } from './field-options.js';
import { readSetting, showText, type TextControl, textInput } from './input.js';

export interface TimeRules {
  /** The texts that the control keeps, if they are real times. Browsers blank any other. */
  readonly pattern: RegExp;
  /** The zone in which to read what is typed into the control while it is empty. */
  zoneWhenEmpty(field: FieldOptions, readersZone: string | undefined): string | undefined;
  show(stored: StoredTime, zone: string): TextControl;
}

export interface StoredTime extends Time {
  readonly text: string;
  /** The record holds a `Date`, and not text. */
  readonly isDate: boolean;
}

/** A type of field whose control holds a day or a time. What it would blank is shown in a text input. */
export function timeInput({ pattern, zoneWhenEmpty, show }: TimeRules): FieldType {
  const holds = (text: string): boolean =>
    text === '' || (pattern.test(text) && !/^0000|T24/.test(text) && parseTime(text) !== undefined);

  function showScalar(value: unknown, field: FieldOptions, locals: Locals): TextControl {
    const text = scalarText(value);
    const readersZone = readSetting(locals.timeZone);
    if (!text) {
      const zone = zoneWhenEmpty(field, readersZone);
      return { text: '', note: { zone, ...(value !== undefined && keeping(text, [])) } };
    }
    const time = /^\d{4}-/.test(text) && parseTime(text);
    const isDate = classify(value).kind === 'instant';
    const control = time && show({ ...time, text, isDate }, readersZone ?? 'UTC');
    if (control && holds(control.text)) return control;
    const plain = showText(text, field);
    return { ...plain, type: plain.type ?? 'text' };
  }

  const input = textInput({ holds, showScalar });
  return {
    ...input,
    isLocal: true,
    showTyped(value, field, note) {
      const control = input.showTyped(value, field, note);
      // Without a note, a text that the control cannot have sent is the record's own.
      return control && (note || holds(control.text)) ? control : undefined;
    },
  };
}
