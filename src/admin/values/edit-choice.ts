import type { Note } from '../../forms/notes.js';
import { findSpelling } from '../../values/boolean.js';
import type { Option } from '../search.js';
import { classify } from './classify.js';
import { keeping, scalarText, sendable, survives, Uneditable } from './edit.js';
import { flagOf } from './number.js';

export interface Choices {
  readonly options: readonly (Option & { isChosen: boolean })[];
  /** What the control sends. */
  readonly sent: string[];
  readonly note: Note;
}

export interface ChoiceOptions {
  readonly options: ReadonlyArray<Option | string>;
  readonly multiple: boolean;
  /** Offer a blank although something is chosen. */
  readonly offersBlank: boolean;
}

/** A value in a select. Without a blank or its own option, a browser would show and save another. */
export function editChoices(
  raw: unknown,
  { options, multiple, offersBlank }: ChoiceOptions,
): Choices {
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
    options: all,
    sent,
    note: { ...(isExact && { as: 'choice' }), ...(!comesBack && keeping(stored, sent)) },
  };
}

export interface Tick {
  readonly isChecked: boolean;
  readonly sent: string[];
  readonly note: Note;
}

/** A value in a checkbox that sends `on` when it is ticked. */
export function editTick(raw: unknown, on: string): Tick {
  const value = classify(raw);
  // MySQL's BIT(1) comes as one byte.
  const isBit = value.kind === 'binary' && value.bytes.length === 1;
  const stored = isBit ? String(value.bytes[0]) : scalarText(raw);
  const isChecked =
    flagOf(raw) === true || value.kind === 'instant' || (value.kind !== 'number' && stored === on);
  // The hidden field before the box is sent either way.
  const sent = isChecked ? ['off', on] : ['off'];
  if (raw === undefined || value.kind === 'boolean') return { isChecked, sent, note: {} };
  const flags = findSpelling(stored ?? '');
  return {
    isChecked,
    sent,
    note: { as: 'flag', ...(flags && { flags }), ...keeping(stored, sent) },
  };
}
