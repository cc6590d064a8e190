import type { Locals } from '../../../index.js';
import { findSeparators, isDecimal } from '../../../values/decimal.js';
import { scalarText } from '../../scalar.js';
import { type FieldType, keeping } from '../control.js';
import type { FieldOptions } from '../field-options.js';
import { readSetting, showText, type TextControl, textInput } from '../input.js';

function showNumber(value: unknown, field: FieldOptions, locals: Locals): TextControl {
  const plain = showText(value, field);
  const locale = readSetting(locals.locale);
  if (locale === undefined || findSeparators(locale)?.decimal !== ',') return plain;
  const stored = scalarText(value);
  if (stored && !isDecimal(stored)) return plain;
  const text = plain.text.replace('.', ',');
  return {
    text,
    note: { as: 'number', locale, ...(value !== undefined && keeping(stored, [text])) },
  };
}

export const number: FieldType = {
  ...textInput({ showScalar: showNumber }),
  isLocal: true,
  // A number input sends nothing for text that it cannot read, so the person would get no message.
  inputType: 'text',
  attributes: () => ({ inputmode: 'decimal' }),
};
