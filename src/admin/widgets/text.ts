import type { Renderable } from '../../index.js';
import { type Datum, shownText } from '../../values/datum/show.js';
import { fromLocals } from '../spreadable.js';

/** A string, or HTML that the author vouches for, is printed as it is. */
export const isPrintable = (value: Datum): boolean =>
  typeof value === 'string' || typeof Object(value).toHTML === 'function';

export const withText = (text: Datum, rest: object): Renderable['data'] =>
  fromLocals((locals) => ({ text: shownText(text, locals), ...rest }));
