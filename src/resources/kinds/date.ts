import { DAY, parseTime } from '../../values/time.js';
import { spellTime } from '../database/time-spelling.js';
import { datetime, parseWith } from './datetime.js';
import { invalid, type Kind } from './kind.js';

export const date: Kind = {
  ...datetime,
  claims: ({ column }) => column.category === 'date',
  room: () => 'figure',
  hint: undefined,

  control: (_field, { value }) => ({
    type: typeof value === 'string' && parseTime(value)?.hasClock ? 'datetime-local' : 'date',
  }),

  parse: (field, typed, setting, stored) =>
    parseWith(field, typed, setting, (time) => {
      if (time.hasClock && !setting.dialect.supports.enforcesTypes)
        return datetime.parse(field, typed, setting, stored);
      return time.date.getTime() % DAY === 0
        ? { cell: spellTime(field.column, time.date) }
        : invalid(setting);
    }),

  suggest: (field, isKey) => datetime.suggest?.(field, isKey)?.slice(0, 10),
};
