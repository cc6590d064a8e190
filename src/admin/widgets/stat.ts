import type { Renderable } from '../../index.js';
import { type Datum, shownFigure } from '../../values/datum/show.js';
import { fromLocals } from '../spreadable.js';
import { isPrintable } from './text.js';
import type { Tone } from './tone.js';

export interface StatOptions {
  label: string;
  value: Datum;
  note?: string;
  tone?: Tone;
}

export const Stat = ({ value, tone = 'secondary', ...rest }: StatOptions): Renderable => ({
  name: 'Stat',
  template: 'admin/stat',
  data:
    isPrintable(value) || typeof value === 'number'
      ? { ...rest, tone, value, isNumber: typeof value === 'number' }
      : fromLocals((locals) => ({
          ...rest,
          tone,
          value: shownFigure(value, locals),
          isNumber: false,
        })),
});
