import { RenderError } from '../../errors.js';
import { escaperFor } from '../../html/escape/escapers.js';
import { inText } from '../../html/escape/html.js';
import { inWords, type PlaceSummary } from '../../runtime/place-summary.js';
import type { Render } from '../state/render.js';

export const misplaced = ({ refusal, descriptions }: PlaceSummary): RenderError =>
  new RenderError(
    'UNKNOWN_PLACE',
    refusal ?? `It cannot be printed ${inWords(descriptions)}. Move it between tags.`,
  );

/** Prints a value where a child was expected, as `{{value}}` would. */
export function printValue({ token }: Render, value: unknown, place: PlaceSummary): string {
  if (place.isText) return inText(value);
  if (place.refusal !== undefined || place.choice === undefined) throw misplaced(place);
  return escaperFor(place.choice)(value, token);
}
