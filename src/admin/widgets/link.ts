import type { Renderable } from '../../index.js';
import type { Datum } from '../../values/datum/show.js';
import { isPrintable, withText } from './text.js';

export const Link = (text: Datum, href: string): Renderable => ({
  name: 'Link',
  template: 'admin/link',
  data: isPrintable(text)
    ? { text, href }
    : typeof text === 'number'
      ? { text: String(text), href }
      : withText(text, { href }),
});
