import { type Control, type FieldType, typedTexts } from '../control.js';

/** The note makes a blank mean "no change" where the record has a value. */
export const showBlank = (value: unknown): Control => ({
  text: '',
  sent: [],
  note: value === undefined || value === null ? {} : { as: 'unsent' },
});

export const password: FieldType = {
  isWriteOnly: true,
  showStored: showBlank,
  showTyped: (value, _field, note) => typedTexts(value) && { text: '', sent: [], note },
  attributes: () => ({ autocomplete: 'new-password' }),
};
