import type { FieldOptions } from '../field-options.js';
import { textInput } from '../input.js';

/** A slider moves any other number to the nearest of its steps. */
function isOnStep(text: string, { attributes }: FieldOptions): boolean {
  const { min = 0, max = 100, step = 1 } = attributes ?? {};
  const value = Number(text);
  if (String(value) !== text || !(value >= Number(min) && value <= Number(max))) return false;
  const steps = step === 'any' ? 0 : (value - Number(min)) / Number(step);
  return Math.abs(steps - Math.round(steps)) < 1e-9;
}

export const range = textInput({ holds: isOnStep });
