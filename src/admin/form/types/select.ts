import { classify } from '../../../values/datum/classify.js';
import { scalarText, sendable, Uneditable } from '../../scalar.js';
import { type Control, type FieldType, keeping, survives, typedTexts } from '../control.js';
import type { FieldOptions } from '../field-options.js';

/** A value in a select. Without a blank or its own option, a browser would show and save another. */
function showChoices(
  raw: unknown,
  { options = [], multiple = false }: FieldOptions,
  offersBlank: boolean,
): Control {
  const value = classify(raw);
  const stored = value.kind === 'list' ? Array.from(value.items, scalarText) : scalarText(raw);
  const items = [stored].flat();
  if (!multiple && items.length > 1) throw new Uneditable('a list. Give it `multiple: true`');
  const chosen = new Set(items.map((item) => sendable(item ?? '')));
  if (multiple) chosen.delete('');
  else if (chosen.size === 0) chosen.add('');

  const listed = options.map((given) => {
    const option = typeof given === 'string' ? { value: given, text: given } : given;
    return { ...option, value: sendable(scalarText(option.value) ?? '') };
  });
  const values = new Set(listed.map((option) => option.value));
  const needsBlank = !multiple && (offersBlank || chosen.has('')) && !values.has('');
  const unlisted = [...chosen].filter((text) => text !== '' && !values.has(text));
  const all = [
    ...(needsBlank ? [{ value: '', text: '' }] : []),
    ...listed,
    ...unlisted.map((text) => ({ value: text, text })),
  ].map((option) => ({ ...option, isChosen: chosen.has(option.value) }));

  const sent = multiple
    ? all.filter(({ isChosen }) => isChosen).map((option) => option.value)
    : [...chosen];
  const comesBack =
    raw === undefined ||
    (Array.isArray(stored) === multiple &&
      items.length === sent.length &&
      items.every((item, index) => item === sent[index] && survives(item ?? '')));
  const isExact = all.some((option) => option.value !== '' && !survives(option.value));
  return {
    text: multiple ? '' : (sent[0] ?? ''),
    options: all,
    sent,
    note: { ...(isExact && { as: 'choice' }), ...(!comesBack && keeping(stored, sent)) },
  };
}

export const select: FieldType = {
  showStored: (value, field) => showChoices(value, field, false),
  showTyped(value, field, note) {
    const texts = typedTexts(value);
    if (!texts) return undefined;
    // The record had nothing, so the person may go back to that.
    const offersBlank = note?.stored === null;
    const control = showChoices(field.multiple ? texts : (texts.at(-1) ?? ''), field, offersBlank);
    return { ...control, note: note ?? (control.note?.as === 'choice' ? { as: 'choice' } : {}) };
  },
};
