import { RenderError } from '../../errors.js';
import type { Place } from '../../html/context/place.js';
import type { PlaceFacts } from '../../runtime/place-summary.js';

/** A place, and those that it turns into as one child after another is printed in it. */
export function settling(place: Place): Place[] {
  return place.settled.key === place.key ? [place] : [place, ...settling(place.settled)];
}

export function factsOf(place: Place): PlaceFacts {
  const { key, isText, descriptions } = place;
  try {
    return { descriptions, isText, choice: place.choose(''), key };
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return { descriptions, isText, refusal: error.reason, key };
  }
}
