import { instantOf } from '../../values/time.js';
import { spellTime } from '../database/time-spelling.js';
import { datetime, parseWith, readStored, zoneFor } from './datetime.js';
import { type Kind, plain } from './kind.js';

/** A time with a zone: one moment, which is shown and typed on the admin's clock. */
export const instant: Kind = {
  ...datetime,
  claims: ({ column }) => column.category === 'instant',
  hint: zoneFor,

  parse: (field, typed, setting, stored) =>
    parseWith(field, typed, setting, ({ date, fraction, hasOffset }) => {
      if (hasOffset) return { cell: spellTime(field.column, date, fraction) };
      const zone = zoneFor(field, setting);
      const was = readStored(field.column, stored ?? '')?.date;
      const { instant, isSkipped } = instantOf(date, zone, was);
      const { say } = setting;
      return isSkipped
        ? { error: say('There is no such time in {zone}: the clocks go forward then.', { zone }) }
        : { cell: spellTime(field.column, instant, fraction) };
    }),

  suggest: (field, isKey) => datetime.suggest?.(field, isKey)?.concat('Z'),

  fromHook: (field, value, setting) =>
    value instanceof Date ? spellTime(field.column, value) : plain.fromHook(field, value, setting),

  filter: {
    type: 'date',
    where({ column }, at, { range: { start, end } = {} }, { dialect: { values } }) {
      const bound = (operator: '>=' | '<', date: Date | undefined) =>
        date && /^(?!0000)\d/.test(date.toISOString())
          ? [values.compare(column, at, operator, spellTime(column, date))]
          : [];
      return [...bound('>=', start), ...bound('<', end)];
    },
  },
};
