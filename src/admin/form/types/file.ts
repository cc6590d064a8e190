import type { FieldType } from '../control.js';
import { showBlank } from './password.js';

export const file: FieldType = {
  isWriteOnly: true,
  showStored: showBlank,
  showTyped: (_value, _field, note) => ({ text: '', sent: [], note }),
};
