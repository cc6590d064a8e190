import { findSpelling } from '../../../values/boolean.js';
import { classify } from '../../../values/datum/classify.js';
import { toBoolean } from '../../../values/datum/convert.js';
import { scalarText } from '../../scalar.js';
import { type Control, type FieldType, keeping, typedTexts } from '../control.js';
import type { FieldOptions } from '../field-options.js';

function showTick(raw: unknown, { attributes }: FieldOptions): Control {
  const on = String(attributes?.value ?? 'on');
  const value = classify(raw);
  // MySQL's BIT(1) comes as one byte.
  const isBit = value.kind === 'binary' && value.bytes.length === 1;
  const stored = isBit ? String(value.bytes[0]) : scalarText(raw);
  const isChecked =
    toBoolean(raw) === true ||
    value.kind === 'instant' ||
    (value.kind !== 'number' && stored === on);
  // The hidden field before the box is sent either way.
  const sent = isChecked ? ['off', on] : ['off'];
  if (raw === undefined || value.kind === 'boolean') return { text: '', isChecked, sent };
  const flags = findSpelling(stored ?? '');
  return {
    text: '',
    isChecked,
    sent,
    note: { as: 'flag', ...(flags && { flags }), ...keeping(stored, sent) },
  };
}

export const checkbox: FieldType = {
  showStored: showTick,
  showTyped(value, field, note) {
    const texts = typedTexts(value);
    return texts && { ...showTick(texts.at(-1) ?? '', field), note };
  },
};
