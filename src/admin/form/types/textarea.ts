import { classify } from '../../../values/datum/classify.js';
import { textInput } from '../input.js';

export const textarea = textInput({
  keepsLineEnds: true,
  jsonIndent: 2,
  // A JSON column can hold a bare number or boolean too.
  isJson: (value) => Number.isFinite(value) || classify(value).kind === 'boolean',
});
