import type { FieldType } from '../control.js';
import { textInput } from '../input.js';

export const hidden: FieldType = { ...textInput({ keepsLineEnds: true }), isHidden: true };
