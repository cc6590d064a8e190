import type { Renderable } from '../../index.js';
import type { Datum } from '../../values/datum/show.js';
import { isPrintable, withText } from './text.js';
import type { Tone } from './tone.js';

export const Badge = (text: Datum, tone: Tone = 'secondary'): Renderable => ({
  name: 'Badge',
  template: 'admin/badge',
  data: isPrintable(text) ? { text, tone } : withText(text, { tone }),
});
